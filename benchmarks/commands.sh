#!/usr/bin/env bash
# Times whole commands of an installed tailspan on the real data, and prints a Markdown table. Needs GNU time.
# Usage: benchmarks/commands.sh DATA_FOLDER [TAILSPAN]
set -euo pipefail
data=$(realpath "${1:?Name the folder that holds the data files of the publishers.}")
tailspan=$(realpath "$(command -v "${2:-tailspan}")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
"$tailspan" init >/dev/null

# measure TITLE REPEATS PREPARATION ARGUMENTS...: the median time, its range, and the largest peak of memory.
measure() {
  local title=$1 repeats=$2 preparation=$3
  shift 3
  rm -f times
  for _ in $(seq "$repeats"); do
    $preparation
    /usr/bin/time --append --output times --format '%e %M' "$tailspan" "$@" >log 2>&1 || { cat log && exit 1; }
  done
  sort -n times | awk -v title="$title" '{ seconds[NR] = $1; if ($2 > peak) peak = $2 }
    END { printf "| %s | %.2f | %.2f to %.2f | %d |\n", title, seconds[int((NR + 1) / 2)], seconds[1], seconds[NR], peak / 1024 }'
}
from_cold() { rm -rf .tailspan out; }
after_backfill() { from_cold && cp -r backfilled .tailspan; }

options=(--data "$data" --offline --set macro_file=fred-md_2026-04.csv)
echo "| Command | Seconds | Range | Peak MB |"
echo "|---|---|---|---|"
measure '`--help`' 9 true --help
measure '`demo.yaml` from cold' 3 from_cold run workflows/demo.yaml
measure '`paper.yaml` from cold, one thread' 3 from_cold run workflows/paper.yaml "${options[@]}" --threads 1
measure '`paper.yaml` from cold' 5 from_cold run workflows/paper.yaml "${options[@]}"
measure '`paper.yaml` from the cache' 5 true run workflows/paper.yaml "${options[@]}"
measure '`nightly.yaml`, backfill from 1992' 1 from_cold update workflows/nightly.yaml "${options[@]}" --as-of 2025-09-05
cp -r .tailspan backfilled
measure 'A night with one new month' 3 after_backfill update workflows/nightly.yaml "${options[@]}" --as-of 2025-10-05
measure 'A night with nothing new' 1 true update workflows/nightly.yaml "${options[@]}" --as-of 2025-10-06
