# shellcheck shell=bash
# Links a command whose catalog has the page's algorithm too. That catalog takes the place of the library's.
sed -e '1i #include "algorithms/terms/terms.hpp"' -e 's/entries{$/& terms::algorithm(),/' \
  "$MPEVAL_SOURCE/engine/catalog.cpp" | cat - algorithms/terms/terms.cpp "$MPEVAL_SOURCE/cli/main.cpp" >all.cpp
mkdir -p build/bin
eval "$CXX $CXXFLAGS" '-I. -I"$MPEVAL_SOURCE" all.cpp "$MPEVAL_BUILD/cli/libmpeval_commands.a"' "$LDLIBS" \
  -o build/bin/mpeval
