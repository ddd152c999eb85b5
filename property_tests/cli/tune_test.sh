#!/usr/bin/env bash
# `mpeval tune`, and what later runs make of its file. Usage: tune_test.sh PATH/TO/mpeval
set -uo pipefail

mpeval=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder" || exit 1
unset MPEVAL_TUNING XDG_CONFIG_HOME
export HOME=$folder/home
file=$HOME/.config/mpeval/costs.txt
failures=0

fail() {
  echo "FAILED: $*"
  failures=$((failures + 1))
}

# expect CODE PATTERN ARGUMENT...: the exit code, and a pattern for all of standard error.
expect() {
  timeout 200 "$mpeval" "${@:3}" >output 2>errors
  local code=$?
  [[ $code == "$1" && $(<errors) =~ ^$2$ ]] || fail "mpeval ${*:3}: exit $code, errors '$(<errors)'"
}

plan=(plan --ring 998244353 --degree '255,255' --points 1e5 --threads 1)
built_in='mpeval: note: using the built-in costs[^:]*'
expect 0 "$built_in" "${plan[@]}"
mv output untuned

MPEVAL_TUNING=none expect 2 '.*no tuning file.*' tune
HOME='' expect 2 '.*no tuning file.*' tune
expect 2 '.*missing/costs.txt: cannot write.*' tune -o missing/costs.txt
expect 0 "mpeval: note: wrote $file.*" tune
[[ $(ls -A "${file%/*}") == costs.txt ]] || fail 'tune left other files'

# Where the file is looked for.
expect 0 "mpeval: note: using the costs in $file" "${plan[@]}"
cmp -s output untuned && fail 'the measured costs changed no prediction'
expect 0 '' "${plan[@]}" --quiet
MPEVAL_TUNING=none expect 0 "$built_in" "${plan[@]}"
MPEVAL_TUNING=absent expect 0 'mpeval: warning: absent: there is no such file.*' "${plan[@]}" --quiet
{ printf '\xef\xbb\xbf'; sed 's/$/\r/' "$file"; } >edited
MPEVAL_TUNING=edited expect 0 'mpeval: note: using the costs in edited' "${plan[@]}"
XDG_CONFIG_HOME=$folder expect 0 "$built_in" "${plan[@]}"
XDG_CONFIG_HOME=relative expect 0 ".*costs in $file" "${plan[@]}"
HOME=/nowhere XDG_CONFIG_HOME=$folder/home/.config expect 0 ".*costs in $file" "${plan[@]}"

"$mpeval" random polynomial --ring 998244353 --degree 40,40 -o f.npy
"$mpeval" random points --ring 998244353 --variables 2 --points 500 -o p.csv
job=(eval -q --ring 998244353 f.npy p.csv)
"$mpeval" "${job[@]}" --algorithm reference >values || fail 'no values to compare with'

# damaged CAUSE: each run warns once, under --quiet too, and goes on with the built-in costs.
export MPEVAL_TUNING=costs
damaged() {
  local warning="mpeval: warning: costs(:[0-9]+)?: [^;]*$1[^;]*; using the built-in costs[^;]*"
  expect 0 "$warning" "${plan[@]}" -q
  cmp -s output untuned || fail "$1: the predictions are not the built-in ones"
  rm -r costs
}
edit() { sed "$1" "$file" >costs; }
for value in 0 -1e-9 nan inf 1 1e-30; do
  edit "s/^baseline.butterfly .*/baseline.butterfly $value/" && damaged "butterfly is '$value', .* factor of 1000"
done
for value in fast 1e-9s 1,5e-9 1e999; do
  edit "s/^baseline.call .*/baseline.call $value/" && damaged "call is '$value', which is not a number"
done
edit '/^baseline.fresh_byte/d' && damaged "'baseline.fresh_byte' is missing"
edit '/^baseline.call/p' && damaged 'given twice'
edit '1a baseline.colour 1e-9' && damaged "unknown name 'baseline.colour'"
edit '1a nonsense' && damaged 'expected a name and a value'
edit 's/^processor .*/processor Z80/' && damaged "another processor, 'Z80'"
head -c -2 "$file" >costs && damaged 'cut short'
: >costs && damaged "'processor' is missing"
printf '\1\377\n' >costs && damaged 'expected a name'
printf '\0\377\n' >costs && damaged 'UTF-16 text is cut short'
head -c 100000 /dev/zero >costs && damaged 'too long'
mkdir costs && damaged 'not a regular file'
mkfifo costs && damaged 'not a regular file'
echo nonsense >costs
expect 0 'mpeval: warning: costs:1: [^;]*;[^;]*' "${job[@]}"
cmp -s output values || fail 'a damaged file changed the values'
edit 's/^\([^ ]*\) \(.*\)/ \1\t\2 \r\n/' && expect 0 '.*using the costs in costs' "${plan[@]}"

# Costs sway the choice, and never the values. Each table makes one kind of kernel slow and the others fast.
chosen=()
for slow in 'term' 'product' 'butterfly' 'call'; do
  awk -v slow="$slow" '$1 ~ /\./ { $2 = $1 ~ slow ? 5e-9 : $1 ~ /call|prepared|binary|word/ ? 1e-10 : 5e-12 } 1' "$file" >costs
  expect 0 '\{"algorithm".*' "${job[@]}" --stats
  cmp -s output values || fail "with a slow $slow, the values differ"
  chosen+=("$(cut -d, -f1 errors)")
done
[[ $(printf '%s\n' "${chosen[@]}" | sort -u | wc -l) -gt 1 ]] || fail "every table chose ${chosen[0]}"

exit $((failures > 0))
