#!/usr/bin/env bash
# mpeval-mpi against mpeval, on this machine. Usage: mpi_test.sh PATH/TO/mpirun PATH/TO/mpeval-mpi PATH/TO/mpeval
set -uo pipefail

mpirun=$1 shared=$2 alone=$3
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder" || exit 1
exec </dev/null
mkdir out elsewhere
failures=0

fail() {
  echo "FAILED: $*"
  failures=$((failures + 1))
}

# same RANKS OUTPUT ARGUMENT...: both programs succeed, and write the same results and notes. OUTPUT may be -.
same() {
  rm -f out/*
  "$alone" eval "${@:3}" -o "$2" <input >expected 2>expected-notes || fail "alone: $*"
  [[ $2 == - ]] || mv "$2" expected
  # The launcher need not have time to forward an input that nothing reads.
  local input=/dev/null
  [[ " ${*:3} " != *' - '* ]] || input=input
  "$mpirun" -n "$1" "$shared" eval "${@:3}" -o "$2" <"$input" >found 2>notes || fail "$*: $(<notes)"
  [[ $2 == - ]] || mv "$2" found
  if ! cmp expected found || ! diff expected-notes notes || [[ -n $(ls -A out) ]]; then fail "$*"; fi
}

old_output() { rm -f out/* && echo old >out/v.npy; }
is_untouched() { [[ $(ls -A out) == v.npy && $(<out/v.npy) == old ]]; }

# refused CODE PATTERN MPIRUN_ARGUMENT...: one message, no results, and out/ as it was.
refused() {
  old_output
  timeout 300 "$mpirun" "${@:3}" >found 2>errors
  local code=$?
  if [[ $code != "$1" || $(grep -c 'mpeval: ' errors) != 1 || ! $(<errors) =~ $2 || -s found ]] || ! is_untouched; then
    fail "${*:3}: exit $code, errors '$(<errors)', files $(ls -A out)"
  fi
}

ring=(--ring 998244353)
echo '3*x^2*y + y + 5' >f.txt
printf '1,2\n3,4\n' | tee input >two.csv
"$alone" random polynomial "${ring[@]}" --degree 9,9 --polynomials 3 -o f.npy
for count in 0 2 100003; do "$alone" random points "${ring[@]}" --variables 2 --points "$count" -o "$count.npy"; done

[[ $("$mpirun" -n 3 "$shared" eval -q --ring 65537 f.txt two.csv) == $'13\n117' ]] || fail 'known values'
for ranks in 1 2 3 4; do
  same "$ranks" out/v.npy "${ring[@]}" f.npy 100003.npy --verify
  same "$ranks" out/v.csv "${ring[@]}" f.npy 100003.npy
done
same 4 out/v.npy "${ring[@]}" f.txt 2.npy
same 4 out/v.npy "${ring[@]}" f.txt two.csv
same 2 out/v.npy "${ring[@]}" f.txt 0.npy
same 2 - "${ring[@]}" f.txt 0.npy
same 3 - --ring 'GF(2^8)' --elements packed f.txt -
cp f.txt input
same 2 - --ring 'GF(3^50)' --elements polynomial - two.csv
"$alone" random points --ring 2^255-19 --vars y,x --points 1e4 >input
same 3 - --ring 2^255-19 f.txt -

options() { "$@" eval --help | sed -n '/^Positionals:/,/^Example:/p'; }
[[ $(options "$alone") == *--ring* && $(options "$mpirun" -n 2 "$shared") == "$(options "$alone")" ]] || fail 'the options'

stats() { "$@" eval "${ring[@]}" f.npy 100003.npy -o out/v.npy --algorithm horner --stats 2>&1; }
counts=$(stats "$alone" | grep -oP '"operations":\d+,"phases":\{".*?\}')
[[ $(stats "$mpirun" -n 3 "$shared") =~ ^\{[^$'\n']*"$counts",[^$'\n']*\"ranks\":3\}\}$ ]] || fail '--stats'

# A link is followed, and the file keeps its permissions.
"$alone" eval "${ring[@]}" f.npy 100003.npy -o expected.npy
old_output && chmod 600 out/v.npy && ln -s out/v.npy link.npy
"$mpirun" -n 2 "$shared" eval "${ring[@]}" f.npy 100003.npy -o link.npy
if ! cmp expected.npy out/v.npy || [[ ! -L link.npy || $(stat -c %a out/v.npy) != 600 ]]; then fail 'a link'; fi

# A link to a descriptor is written through it, after what is there. One that only MPI has opened is refused.
ln -s /dev/stdout stdout.npy
echo before >log
"$mpirun" -n 2 sh -c '"$@" >>log' sh "$shared" eval "${ring[@]}" f.npy 100003.npy -o stdout.npy
cmp log <(echo before && cat expected.npy) || fail 'a link to standard output'
for number in 3 4 5 6; do
  refused 2 'did not pass' -n 2 sh -c "exec \"\$@\" $number>&-" sh "$shared" eval "${ring[@]}" f.npy 2.npy -o "/dev/fd/$number"
done

# Another working folder stands in for a node with a disk of its own. There, the first half of the points is spoilt.
job=("$shared" eval "${ring[@]}" f.npy 100003.npy -o out/v.npy)
mkdir elsewhere/out && cp f.npy 100003.npy elsewhere
dd if=/dev/zero of=elsewhere/100003.npy bs=1024 seek=1 count=700 conv=notrunc status=none
old_output
"$mpirun" -n 1 "${job[@]}" : -n 1 -wdir "$folder/elsewhere" "${job[@]}"
if ! cmp expected.npy out/v.npy || [[ $(ls -A out) != v.npy || -n $(ls -A elsewhere/out) ]]; then fail 'two disks'; fi
cp 2.npy elsewhere/100003.npy
refused 2 'different files' -n 1 "${job[@]}" : -n 1 -wdir "$folder/elsewhere" "${job[@]}"
rm elsewhere/f.npy
refused 2 'f.npy: cannot open' -n 1 "${job[@]}" : -n 1 -wdir "$folder/elsewhere" "${job[@]}"

refused 2 'did you mean --threads' -n 3 "${job[@]}" --thraeds 2
refused 2 'none/v.npy: cannot write' -n 2 "$shared" eval "${ring[@]}" f.npy 2.npy -o none/v.npy
refused 1 'temporary file' -n 2 env TMPDIR="$folder/none" "$shared" eval "${ring[@]}" f.npy -
if strace -o trace true 2>/dev/null; then
  refused 1 'out/v.npy: cannot write' -n 1 "${job[@]}" : -n 1 strace -f -o trace -e fsync -e inject=fsync:error=EIO "${job[@]}"
fi
mkfifo pipe
refused 2 'pipe: several ranks' -n 2 "$shared" eval "${ring[@]}" f.npy pipe
refused 3 'memory' -n 2 "${job[@]}" : -n 1 "${job[@]}" --memory 1
refused 3 'memory' -n 1 "${job[@]:0:6}" : -n 1 "${job[@]:0:6}" --memory 1

# The first rank's part would take hours, so it must be cut short. A limit on file size stands in for a full disk.
"$alone" random polynomial "${ring[@]}" --degree 1023,1023 -o large.npy
"$alone" random points "${ring[@]}" --variables 2 --points 2e6 -o many.npy
endless=("$shared" eval "${ring[@]}" large.npy many.npy -o out/v.npy --algorithm reference)
refused 1 'out/v.npy: cannot write' -n 1 "${endless[@]}" : -n 1 prlimit --fsize=6000000 "${endless[@]:0:8}"

# Each of four ranks reads and writes its quarter of 32 MB and 16 MB, and a little more to start.
if [[ -r /proc/self/io ]]; then
  # shellcheck disable=SC2016
  "$mpirun" -n 4 sh -c '"$@" && cat /proc/$$/io' sh "$shared" eval -q "${ring[@]}" f.txt many.npy -o out/v.npy >traffic
  [[ $(awk '$1 == "rchar:" && $2 >= 8e6 && $2 < 10e6 || $1 == "wchar:" && $2 >= 4e6 && $2 < 5e6' traffic | wc -l) == 8 ]] ||
    fail "the ranks' bytes: $(grep char traffic)"
fi

old_output
OMPI_MCA_odls_base_sigkill_timeout=2 "$mpirun" -n 2 "${endless[@]}" 2>errors &
while kill -0 $! && [[ -z $(find out -name '.mpeval-*' -size +0) ]]; do sleep 0.1; done
kill $! || fail "the job ended by itself: $(<errors)"
wait
is_untouched || fail "a stopped job left $(ls -A out)"

((failures == 0))
