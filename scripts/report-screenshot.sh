#!/usr/bin/env bash
# Retakes docs/images/report.png from simulated data. Needs Chromium.
#
# Usage: scripts/report-screenshot.sh [GARDENPATH]    (default: target/release/gardenpath)
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
gardenpath=${1:-$root/target/release/gardenpath}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$gardenpath" simulate --participants 24 --results "$work/results"
"$gardenpath" analyze "$work/results" --out "$work/analysis" >/dev/null
# Chromium's sandbox refuses to start as root.
sandbox=()
((EUID != 0)) || sandbox=(--no-sandbox)
chromium --headless "${sandbox[@]}" --disable-gpu --disable-background-networking --hide-scrollbars \
  --user-data-dir="$work/profile" --window-size=1040,1090 \
  --screenshot="$root/docs/images/report.png" "file://$work/analysis/report.html" 2>"$work/log" ||
  { cat "$work/log" >&2; exit 1; }
