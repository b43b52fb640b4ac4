#!/usr/bin/env bash
# Runs one command of tacit on each file under a folder, with GNU Parallel, and prints a table of
# how each ended. Running it again does only the files that are new, changed or unfinished.
#   each-file.sh [-t SECONDS] [-m MEGABYTES] [-n PATTERN] [-o ENDING] FOLDER RESULTS COMMAND [ARGUMENT...]
# Options for Parallel, such as --sshloginfile on a shared file system, go in $PARALLEL.
# Each file gets one thread, unless the arguments have --threads. docs/folders.md has the rest.
set -euo pipefail

refuse() {
  echo "each-file.sh: $1" >&2
  exit 2
}

seconds=600 megabytes=4000 pattern='*' ending='' only=''
given=("$@")
while getopts t:m:n:o:1: option; do
  case $option in
    t) seconds=$OPTARG ;;
    m) megabytes=$OPTARG ;;
    n) pattern=$OPTARG ;;
    o) ending=.${OPTARG#.} ;;
    1) only=$OPTARG ;; # as Parallel calls this script, for one file
    *) exit 2 ;;
  esac
done
shift $((OPTIND - 1))
(($# >= 3)) || refuse 'expected [OPTION...] FOLDER RESULTS COMMAND [ARGUMENT...]'
[[ $seconds =~ ^[0-9]*\.?[0-9]+$ && $seconds =~ [1-9] ]] || refuse '-t needs seconds above 0'
[[ $megabytes =~ ^[1-9][0-9]{0,8}$ ]] || refuse '-m needs a whole number of megabytes'
[[ -d $1 ]] || refuse "$1 is no folder"
folder=$(realpath -- "$1") results=$(realpath -m -- "$2") command=$3
shift 3
[[ $folder != "$results" ]] || refuse 'the results need a folder of their own'

# Prints a row of the table. A tab or a line end within a cell becomes a space.
row() {
  local IFS=$'\t'
  printf '%s\n' "${*//[$'\t\n\r']/ }"
}

run_one() {
  local stem=$results/$only code=0 start=${EPOCHREALTIME/[^0-9]/} status cause
  local arguments=("$folder/${only#./}" "$@") saved
  saved=$(stat --dereference --format=%y "${arguments[0]}")
  [[ " $* " == *' --threads'[\ =]* ]] || arguments+=(--threads 1)
  [[ -z $ending ]] || arguments+=(-o "$stem$ending")
  mkdir -p "${stem%/*}"
  rm -f "$stem.row" ${ending:+"$stem$ending"}
  (
    ulimit -d $((megabytes * 1024))
    exec timeout --foreground --kill-after 10 "$seconds" tacit "$command" "${arguments[@]}"
  ) < /dev/null > "$stem.out" 2> "$stem.log" || code=$?
  local hundredths=$(((${EPOCHREALTIME/[^0-9]/} - start) / 10000))
  cause=$(tail -n 1 "$stem.log")
  cause=${cause#"$folder"/}
  case $code:$cause in
    0:*) status=ok cause='' ;;
    124:*) status=timeout cause="it took more than $seconds s" ;;
    '1:tacit: timeout'*) status=timeout ;;
    *'out of memory'* | *bad_alloc*) status=memory cause="it needs more than $megabytes MB" ;;
    1:*) status=failed cause=${cause:-see $only.out} ;;
    2:*) status=refused ;;
    12[5-7]:*) refuse "$cause" ;; # tacit did not start, which is no fault of the file
    *) status=crashed cause="signal $(kill -l "$code")${cause:+, after: $cause}" ;;
  esac
  # A spreadsheet takes a cell that starts with one of these signs for a formula.
  [[ $cause != [-+=@]* ]] || cause=./$cause
  row "$only" "$status" "$cause" "$(printf '%d.%02d' $((hundredths / 100)) $((hundredths % 100)))" > "$stem.row.new"
  touch --date="$saved" "$stem.row.new" # so a row has the time of the file that it is about
  mv "$stem.row.new" "$stem.row"
}

if [[ -n $only ]]; then
  run_one "$@"
  exit
fi

tacit "$command" "$@" --help > /dev/null || exit 2
mkdir -p "$results"
exec 9>> "$results/command"
flock --nonblock 9 || refuse "another run is writing to $results"
job=$(printf '%q ' "$folder" "$ending" "$command" "$@")
[[ -s $results/command ]] || echo "$job" >&9
[[ $(< "$results/command") == "$job" ]] || refuse "$results has the results of another command"

mapfile -d '' files < <(cd "$folder" && find -L . \( -samefile "$results" -o -name '.?*' \) -prune \
  -o -type f -name "$pattern" -print0 | LC_ALL=C sort -z)
((${#files[@]} > 0)) || refuse "$folder has no file named $pattern"

# A file is done again if it has changed, or if it ran into a limit that has.
is_done() {
  local status cause
  [[ ! $results/$1.row -nt $folder/$1 && ! $results/$1.row -ot $folder/$1 ]] || return 1
  IFS=$'\t' read -r _ status cause _ < "$results/$1.row"
  [[ $status != crashed && ($cause != 'it took more than '* || $cause == *" $seconds s") &&
    ($status != memory || $cause == *" $megabytes MB") ]]
}

# Parallel gets whole command lines as its input, so it substitutes nothing within them. Each goes
# to this folder first, as a remote shell starts at home.
script=$(realpath -- "$0")
for file in "${files[@]}"; do
  is_done "$file" && continue
  rm -f "$results/$file.row"
  printf 'cd %q && ' "$PWD"
  printf '%q ' "$script" -1 "$file" "${given[@]}"
  echo
done | parallel 9>&- || true

{
  row file status cause seconds
  for file in "${files[@]}"; do
    cat "$results/$file.row" 2> /dev/null || row "$file" unfinished 'its run did not start, or was stopped' ''
  done
} | tee "$results/table.tsv"
awk -F '\t' 'NR > 1 && $2 != "ok" { exit 1 }' "$results/table.tsv"
