#!/usr/bin/env bash
# Trains parsers, and prints each one's accuracy on DEV and its whole trees on the bundled study.
#
# Usage: benches/parser_accuracy.sh GARDENPATH TRAIN DEV [OPTIONS]...
# Each OPTIONS is one parser, as the words after --algorithm: 'lookahead --depth 3 --first 1000'.
# Without any, each algorithm is trained with its defaults. Needs GNU time.
set -euo pipefail

usage='usage: benches/parser_accuracy.sh GARDENPATH TRAIN DEV [OPTIONS]...'
gardenpath=${1:?$usage} train=${2:?$usage} dev=${3:?$usage}
shift 3
(($#)) || set -- shift-reduce lookahead easy-first 'easy-first --depth 1' tournament \
  re-search 're-search --forbid-crossings'
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for parser in "$@"; do
  read -ra options <<<"$parser"
  echo "== $parser"
  env time -o "$work/time" -f '%e %U %S' "$gardenpath" parser train "$train" -o "$work/model" \
    --algorithm "${options[@]}" >/dev/null 2>"$work/log" || { cat "$work/log" >&2; exit 1; }
  awk '{ printf "Trained in %.1f s, with %.1f s of CPU time.\n", $1, $2 + $3 }' "$work/time"
  "$gardenpath" parser eval "$work/model" "$dev"
  [[ $parser == *--surface-only* ]] || "$gardenpath" parser eval "$work/model" "$dev" --surface-only
  "$gardenpath" parser play "$work/model" -o "$work/played.conllu" | sed '$d'
done
