#!/usr/bin/env bash
# Singular reads what random, interpolate and compose write, and finds mpeval's values. Usage: singular_test.sh MPEVAL
set -euo pipefail

command -v Singular >/dev/null || exit 77
mpeval=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

# compare RING DECLARATION: the declaration makes the same ring Singular's current one.
compare() {
  "$mpeval" random polynomial -q --ring "$1" --degree 4,3,2 -o random.txt
  "$mpeval" random points -q --ring "$1" --variables 3 --points 1 -o point.txt
  "$mpeval" grid -q --ring "$1" random.txt --nodes <(printf '0 1\n0 1\n0 1\n') -o values.txt
  "$mpeval" interpolate -q --ring "$1" values.txt --nodes <(printf 'x: 0 1\ny: 0 1\nz: 0 1\n') -o interpolated.txt
  "$mpeval" compose -q --ring "$1" random.txt <(echo 'x + 1, x^2, x^3 + x') --mod <(echo 'x^9 + x + 1') -o composed.txt
  for file in random.txt interpolated.txt composed.txt; do
    value=$("$mpeval" eval -q --ring "$1" --vars x,y,z "$file" point.txt)
    difference=$(Singular -q --no-rc -c "$2; poly f = $(<"$file"); map at = r, $(<point.txt); at(f) - ($value); quit;")
    [[ $difference == 0 ]] || { echo "FAILED: $1 $file: $difference" && exit 1; }
  done
}

compare 32003 'ring r = 32003, (x, y, z), dp'
compare Z/10^30 'ring r = (integer, 10, 30), (x, y, z), dp'
compare 'GF(2^8)' 'ring r = (2, a), (x, y, z), dp; minpoly = a^8 + a^4 + a^3 + a^2 + 1'
compare 'GF(3)[a]/(a^3+2*a+1)' 'ring r = (3, a), (x, y, z), dp; minpoly = a^3 + 2*a + 1'
