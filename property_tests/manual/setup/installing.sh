# shellcheck shell=bash
# The reader has a whole build and the README's program. install_test.sh gives the page its HOME and its url.
ln -s "$MPEVAL_BUILD" build
awk '/^```/ { inside = $0 == "```cpp"; next } inside' "$MPEVAL_SOURCE/README.md" >main.cpp
python3() { "$MPEVAL_PYTHON" "$@"; }
# apt only checks that it could install the package, with all that it depends on.
sudo() { "$@" --simulate; }
