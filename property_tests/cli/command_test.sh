#!/usr/bin/env bash
# What only the command does: arguments, streams, exit codes and files. Usage: command_test.sh PATH/TO/mpeval
set -uo pipefail

mpeval=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder" || exit 1
failures=0

fail() {
  echo "FAILED: $*"
  failures=$((failures + 1))
}

# expect CODE OUTPUT PATTERN ARGUMENT...: the exit code, all of standard output, and a pattern for standard error.
expect() {
  local output code
  output=$("$mpeval" "${@:4}" 2>errors)
  code=$?
  [[ $code == "$1" && $output == "$2" && $(<errors) =~ $3 ]] ||
    fail "mpeval ${*:4}: exit $code, output '${output:0:200}', errors '$(<errors)'"
}

echo '3*x^2*y + y + 5' >f.txt
printf '1,2\n3,4\n' >p.csv
values=$'13\n117'

expect 0 "$values" 'note: f.txt: the variables are x, y' eval --ring 65537 f.txt p.csv
expect 0 "$values" '^$' eval f.txt p.csv -q --ring=65537 --verify=all --threads 2 --memory 1.5GiB
expect 0 "$values" '^$' eval --ring 65537 --vars 'x, y' --verify f.txt - -o - <p.csv
expect 0 $'18\n152' '^$' eval --ring 65537 --vars y,x - p.csv <f.txt
expect 0 $'3\n32' 'a\^8\+a\^4\+a\^3\+a\^2\+1' eval --ring 'GF(256)' --elements packed <(echo x+y) <(printf '1,2\n0,32')
expect 0 "$values" '^\{"algorithm":"reference","isa":.*"threads":1,"seconds":\{"read":.*"write":.*"peak_bytes":[1-9].*\}$' \
  eval -q --ring 65537 f.txt p.csv --algorithm reference --threads 1 --stats
expect 0 4 '"skipped":"derivatives, primes"' eval --ring 257 <(echo 'x^2') <(echo 2) -a bggku-prime-powers \
  --depth 0 --stats

expect 2 '' 'did you mean eval\?' evl
expect 2 '' 'subcommand is missing' random
expect 2 '' 'did you mean --threads\?' eval --ring 7 f.txt p.csv --thraeds 2
expect 2 '' 'did you mean reference\?' eval --ring 7 f.txt p.csv --algorithm refrence
expect 2 '' 'POINTS is missing' eval --ring 7 f.txt
expect 2 '' "unexpected argument 'p.csv'" eval --ring 7 f.txt p.csv p.csv
expect 2 '' '--ring' eval f.txt p.csv
expect 2 '' '--ring' eval --ring 7 --ring 11 f.txt p.csv
expect 2 '' '--threads' eval --ring 7 f.txt p.csv --threads=-1
expect 2 '' '--memory' eval --ring 7 f.txt p.csv --memory 4X
expect 2 '' '--verify' eval --ring 7 f.txt p.csv --verify=some
expect 2 '' 'none.txt: cannot open' eval --ring 7 none.txt p.csv
expect 2 '' 'none/v.txt: cannot write' eval --ring 7 f.txt p.csv -o none/v.txt
expect 2 '' 'standard input:2: ' eval --ring 7 f.txt - <<<$'1,2\n3'
expect 3 '' '\(--memory\)' eval --ring 7 f.txt p.csv --memory 1
expect 3 '' '--depth is 6; --algorithm [a-z]+ can' eval --ring 7 f.txt p.csv -a kedlaya-umans --depth 7
expect 0 4 'note: horner does not use --one-off' eval --ring 7 <(echo 'x^2') <(echo 2) -a horner --one-off chunks
expect 0 4 '^$' eval --ring 7 <(echo 'x^2') <(echo 2) -a horner --one-off chunks -q
expect 0 1 '"product":"eigen' eval --ring 'GF(2^8)' <(echo 'x^2') <(echo 1) -a direct --product eigen --stats
expect 2 '' '--product' eval --ring 7 f.txt p.csv --product blas
expect 3 '' 'too large for Eigen' eval --ring Z/2^16000 f.txt p.csv -a direct --product eigen
expect 2 '' 'with --vars$' eval --ring 7 <(echo 'xy + x') p.csv
expect 0 5 'warning: .*--first-row header' eval -q --ring 7 <(echo 'x + 5*y') <(echo 0,1)
expect 3 '' 'memory' random polynomial --ring 7 --variables 40 --degree 9

for subcommand in eval random 'random points' 'random polynomial' algorithms; do
  read -ra words <<<"$subcommand"
  [[ $("$mpeval" "${words[@]}" --help) == *$'Example:\n  mpeval '"$subcommand"* ]] || fail "$subcommand has no example"
done
[[ $("$mpeval" plan --ring 998244353 --degree 1023,1023 --points 1e6 | grep auto) == nusken-ziegler*' MiB  <- auto' ]] ||
  fail 'plan does not mark its choice'
echo 't^2' >h.txt
expect 0 '3 + t' '^$' compose -q --ring Z/10 <(echo 'x*y + 1') <(echo 't^2 + 1, t + 2') --mod h.txt --verify
expect 0 $'0\n0' '^$' compose <(printf 'x,y\n101\nx-y^2,\ny^3-2\n') <(echo 't^2, t') --mod <(echo 't^3-2')
expect 2 '' 'as --ring' compose <(echo x) h.txt --mod h.txt
expect 2 '' 'not a unit' compose -q --ring Z/10 <(echo x) h.txt --mod <(echo '2*t + 1')
[[ $'\n'$("$mpeval" algorithms) == *$'\nreference '* ]] || fail 'algorithms does not list reference'

for ending in txt npy; do
  expect 0 '' '^$' random polynomial --ring 2^61-1 --degree 3,4 --polynomials 2 --seed 5 -o "g.$ending"
  expect 0 '' '^$' random points --ring 2^61-1 --variables 2 --points 1e4 -o "q.$ending"
  expect 0 '' '^$' eval -q --ring 2^61-1 "g.$ending" <(cat "q.$ending") -o "from-$ending.txt"
done
if [[ $(wc -l <from-txt.txt) != 10000 ]] || ! cmp from-txt.txt from-npy.txt; then fail 'text and .npy differ'; fi

# A limit on file size stands in for a full disk.
mkdir full
echo old >full/v.txt
(ulimit -f 8 && exec "$mpeval" eval -q --ring 2^61-1 g.npy q.npy -o full/v.txt 2>errors)
[[ $? == 1 && $(<errors) == *'cannot write'* && $(ls -A full) == v.txt && $(<full/v.txt) == old ]] || fail 'a full disk'
(ulimit -f 8 && exec "$mpeval" eval -q --ring 2^61-1 g.npy q.npy >full/v.txt 2>errors)
[[ $? == 1 && $(<errors) == *'cannot write'* ]] || fail 'a full disk under standard output'
[[ $("$mpeval" eval -q --ring 2^61-1 g.npy q.npy | head -1) == "$(head -1 from-npy.txt)" ]] || fail 'a closed pipe'
(ulimit -f 8 && exec "$mpeval" eval -q --ring 2^61-1 g.npy q.npy -o full/v.npy 2>errors)
[[ $? == 1 && $(<errors) == *'cannot write'* && $(ls -A full) == v.txt ]] || fail 'a full disk under .npy'

# The points alone would take 24 MiB.
"$mpeval" random points --ring 2^61-1 --variables 2 --points 1500000 -o many.npy
"$mpeval" random points --ring 2^61-1 --variables 2 --points 1500000 |
  "$mpeval" eval -q --ring 2^61-1 g.npy - --memory 4M -o from-pipe.npy
expect 0 '' '"point_batches"' eval --ring 2^61-1 g.npy many.npy -o from-file.npy --stats
cmp from-pipe.npy from-file.npy || fail 'streamed text and .npy differ'
expect 2 '' 'standard input:200001: ' eval --ring 7 f.txt - --memory 1M < <(yes 1,2 | head -200000; echo 3)

# --memory bounds the work and the values. These coefficients, and the points that yates holds, are input.
"$mpeval" random polynomial --ring 2^61-1 --degree 999,1199 -o large.npy
large=$("$mpeval" eval -q --ring 2^61-1 large.npy p.csv --algorithm reference --threads 1)
[[ $(wc -l <<<"$large") == 2 ]] || fail 'a large polynomial'
expect 0 "$large" '^$' eval -q --ring 2^61-1 large.npy p.csv --memory 4M --threads 3
expect 0 "$large" '^$' eval -q --ring 2^61-1 - p.csv --threads 3 < <(cat large.npy)
yes "1$(printf ',1%.0s' {1..49})" | head -30000 >wide.csv
expect 0 '' '^$' eval -q --ring 2^61-1 <(echo x{1..50} | tr ' ' +) wide.csv -a yates --memory 8M --threads 1 -o wide.txt
[[ $(sort -u wide.txt) == 50 ]] || fail 'points beyond --memory'

# The reference evaluator needs minutes for this.
mkdir stopped
"$mpeval" random polynomial --ring 2^61-1 --degree 99,99 -o slow.npy
timeout 0.5 "$mpeval" eval --ring 2^61-1 slow.npy many.npy --algorithm reference -o stopped/v.npy
[[ $? == 124 && -z $(ls -A stopped) ]] || fail 'an interrupted job leaves a file'

((failures == 0))
