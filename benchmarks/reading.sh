#!/usr/bin/env bash
# Time and memory of reading files at their usual size and at ten times that. Needs GNU time and a built tailspan:
#   dotnet build src/Pipeline.Host && bash benchmarks/reading.sh
set -euo pipefail
tailspan=$(realpath "${1:-$(dirname "$0")/../artifacts/bin/Pipeline.Host/debug/tailspan}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# table ROWS COLUMNS: monthly random numbers.
table() {
  awk -v rows="$1" -v columns="$2" 'BEGIN {
    srand(1); printf "date"; for (c = 0; c < columns; c++) printf ",x%d", c; print ""
    for (r = 0; r < rows; r++) { printf "%d-%02d", 1590 + r / 12, r % 12 + 1; for (c = 0; c < columns; c++) printf ",%.6f", rand(); print "" }
  }'
}

# curve YEARS: the Fed's 100 columns, 30 of them zero yields, for 21 days of each month.
curve() {
  awk -v years="$1" 'BEGIN {
    srand(1); printf "Note\n\nDate"; for (c = 1; c < 100; c++) printf (c <= 30 ? ",SVENY%02d" : ",OTHER%02d"), c; print ""
    for (m = 0; m < 12 * years; m++) for (d = 8; d <= 28; d++) {
      printf "%d-%02d-%02d", 2025 - years + m / 12, m % 12 + 1, d; for (c = 1; c < 100; c++) printf (c <= 30 ? ",%.4f" : ",%.8f"), 1 + 8 * rand(); print ""
    }
  }'
}

# measure KIND FILE: the least CPU seconds and peak megabytes of three cold runs.
measure() {
  printf 'name: reading\nstages:\n  data: {uses: %s, file: %s}\n' "$1" "$2" >workflow.yaml
  for _ in 1 2 3; do
    rm -rf store out
    command time -f '%U %S %M' -o usage "$tailspan" run workflow.yaml --offline --store store --out out >log 2>&1 || { cat log >&2 && exit 1; }
    awk '{ printf "%.2f %d\n", $1 + $2, $3 / 1000 }' usage
  done | sort -n | head -1
}

table 12 2 >tiny.csv
table 516 6 >table.csv
table 5160 51 >table-large.csv
curve 66 >curve.csv
curve 660 >curve-large.csv
read -r base_seconds base_memory < <(measure read tiny.csv)
printf '%-16s %8s %8s %8s %14s %16s\n' file MB 'CPU s' 'peak MB' 'time / tiny' 'memory / tiny'
for case in 'read tiny.csv' 'read table.csv' 'read table-large.csv' 'fed-yield-curve curve.csv' 'fed-yield-curve curve-large.csv'; do
  read -r kind file <<<"$case"
  read -r seconds memory < <(measure "$kind" "$file")
  echo "$file $(wc -c <"$file") $seconds $memory $base_seconds $base_memory" |
    awk '{ printf "%-16s %8.2f %8.2f %8d %14.1f %16.1f\n", $1, $2 / 1e6, $3, $4, $3 / $5, $4 / $6 }'
done
