#!/usr/bin/env bash
# PARI/GP and mpeval read each other's polynomials, and agree on values. Usage: pari_test.sh PATH/TO/mpeval
set -euo pipefail

command -v gp >/dev/null || exit 77
mpeval=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

# compare RING ONE: ONE is the ring's 1 in GP.
compare() {
  rm -f ./*.txt
  "$mpeval" random polynomial -q --ring "$1" --degree 4,3,2 -o ours.txt
  "$mpeval" random points -q --ring "$1" --variables 3 --points 5 -o points.txt
  gp -q -f <<EOF
    [x, y, z, a];
    one = $2;
    f = read("ours.txt");
    f = sum(i = 0, 4, sum(j = 0, 3, sum(k = 0, 2, one * polcoef(polcoef(polcoef(f, i, x), j, y), k, z) * x^i * y^j * z^k)));
    write("theirs.txt", f);
    foreach(readstr("points.txt"), row, \
      write("values.txt", liftall(one * substvec(f, [x, y, z], one * eval(Str("[", row, "]"))))));
EOF
  for file in ours.txt theirs.txt; do
    diff <("$mpeval" eval -q --ring "$1" "$file" points.txt) <(tr -d ' ' <values.txt)
  done
}

compare 'GF(2^61-1)' 'Mod(1, 2^61 - 1)'
compare 'Z/10^30' 'Mod(1, 10^30)'
compare 'GF(2^8)' 'Mod(Mod(1, 2), Mod(1, 2) * (a^8 + a^4 + a^3 + a^2 + 1))'
compare 'Z/9[a]/(a^3+2*a+1)' 'Mod(Mod(1, 9), a^3 + 2*a + 1)'
