#!/usr/bin/env bash
# Times `analyze` on simulated studies of growing size, and base R on the one of 1,000 participants.
#
# Usage: benches/analysis.sh GARDENPATH [PARTICIPANTS]...    (default: 100 1000 10000)
# Needs GNU time and Rscript, and about 0.4 MB of temporary space for each participant.
set -euo pipefail

gardenpath=${1:?usage: benches/analysis.sh GARDENPATH [PARTICIPANTS]...}
shift
sizes=("$@")
((${#sizes[@]})) || sizes=(100 1000 10000)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Prints the median of three runs.
measure() {
  local name=$1 participants=$2
  shift 2
  for _ in 1 2 3; do
    env time -o "$work/time" -f '%e %U %S %M' "$@" >/dev/null 2>"$work/log" || { cat "$work/log" >&2; exit 1; }
    cat "$work/time"
  done | sort -n | awk -v name="$name" -v n="$participants" \
    'NR == 2 { printf "%-10s %12d %8.2f %8.2f %8.0f %18.2f\n", name, n, $1, $2 + $3, $4 / 1024, 1000 * ($2 + $3) / n }'
}

printf '%-10s %12s %8s %8s %8s %18s\n' program participants wall_s cpu_s peak_MB cpu_ms_per_person
for size in "${sizes[@]}"; do
  "$gardenpath" simulate --participants "$size" --results "$work/results" --seed 1 >/dev/null
  measure gardenpath "$size" "$gardenpath" analyze "$work/results" --out "$work/ours"
  if ((size == 1000)); then
    LC_ALL=C.UTF-8 measure R "$size" Rscript "$(dirname "$0")/analysis.R" "$work/results" "$work/theirs"
  fi
  rm -rf "$work/results"
done
