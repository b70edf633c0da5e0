#!/usr/bin/env bash
# Times the shift-reduce parser's training and parsing, and GiNZA on the same sentences.
#
# Usage: benches/parser_speed.sh GARDENPATH TRAIN DEV [GINZA]
# TRAIN and DEV are gzipped KNP files. GINZA is the `ginza` program, with ja_ginza installed.
# Needs GNU time and taskset. Everything runs on one core.
set -euo pipefail

usage='usage: benches/parser_speed.sh GARDENPATH TRAIN DEV [GINZA]'
gardenpath=${1:?$usage} train=${2:?$usage} dev=${3:?$usage} ginza=${4:-}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
core=$(taskset -cp $$ | grep -o '[0-9]*$')

# Runs a command with its output in $work/out, and sets wall, cpu and megabytes.
measure() {
  env time -o "$work/time" -f '%e %U %S %M' taskset -c "$core" "$@" >"$work/out" 2>"$work/log" ||
    { cat "$work/log" >&2; exit 1; }
  read -r wall cpu megabytes < <(awk '{ print $1, $2 + $3, int($4 / 1024) }' "$work/time")
}

# Prints a row for the last command, which handled this many sentences.
row() {
  awk -v what="$1" -v n="$2" -v wall="$wall" -v cpu="$cpu" -v mb="$megabytes" \
    'BEGIN { printf "%-46s %9d %7.2f %7.2f %8d %12.0f\n", what, n, wall, cpu, mb, n / cpu }'
}

# Sets parsing to the CPU seconds that `parser eval` spent in the parser alone: the median of three.
parse() {
  parsing=$(for _ in 1 2 3; do
    measure "$gardenpath" parser eval "$work/model" "$@" --time --json
    grep -o '"parse_seconds":[^,]*' "$work/out" | cut -d: -f2
  done | sort -g | sed -n 2p)
}

# The sentences of two or more bunsetsu, since one alone needs no parser.
gzip -dc "$dev" | awk '{ text = text $0 "\n" } /^\* -?[0-9]+[A-Z]/ { units++ }
  /^EOS/ { if (units > 1) printf "%s", text; text = ""; units = 0 }' >"$work/dev.knp"
for _ in $(seq 100); do cat "$work/dev.knp"; done >"$work/many.knp"
few=$(grep -c '^EOS' "$work/dev.knp")
many=$((few * 100))

printf '%-46s %9s %7s %7s %8s %12s\n' 'whole command' sentences wall_s cpu_s peak_MB per_cpu_s
measure "$gardenpath" parser train "$train" --algorithm shift-reduce -o "$work/model"
row 'parser train' "$(gzip -dc "$train" | grep -c '^EOS')"
measure "$gardenpath" parser eval "$work/model" "$work/many.knp"
row 'parser eval: load, read and parse' "$many"
if [[ -n $ginza ]]; then
  awk '/^EOS/ { print text; text = "" } NF > 10 && $5 ~ /^[0-9]+$/ { text = text $1 }' "$work/dev.knp" >"$work/dev.txt"
  head -n 1 "$work/dev.txt" >"$work/one.txt"
  measure "$ginza" -m ja_ginza -f 1 -d "$work/one.txt"
  row 'GiNZA: load' 1
  measure "$ginza" -m ja_ginza -f 1 -d "$work/dev.txt"
  row 'GiNZA: load, segment, tag, parse, find names' "$few"
fi

printf '\n%-24s %12s\n' 'parser alone' per_cpu_s
parse "$work/many.knp"
awk -v n="$many" -v s="$parsing" 'BEGIN { printf "%-24s %12.0f\n", "from morphology", n / s }'
parse "$work/many.knp" --surface-only
awk -v n="$many" -v s="$parsing" 'BEGIN { printf "%-24s %12.0f\n", "from the surface", n / s }'

# The same bunsetsu, cut into sentences of each length. Their heads do not matter here.
printf '\n%-24s %12s\n' 'bunsetsu in a sentence' cpu_us_each
for length in 5 50 500 5000; do
  awk -v size="$length" '/^\* -?[0-9]+[A-Z]/ {
      if (units > 0 && units % size == 0) print "EOS"
      if (units++ == 50000) exit
      print "* -1D"
    }
    NF > 10 && $5 ~ /^[0-9]+$/' "$work/many.knp" >"$work/long.knp"
  parse "$work/long.knp"
  awk -v size="$length" -v s="$parsing" 'BEGIN { printf "%-24d %12.2f\n", size, s * 1e6 / 50000 }'
done
