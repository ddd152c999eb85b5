# shellcheck shell=bash
# The page's sweep must compile where the page says that it goes.
cat "$MPEVAL_SOURCE/bench/harness/sweeps.cpp" <(echo 'namespace mpeval::bench {') sweep.cpp <(echo '}') >all.cpp
eval "$CXX $CXXFLAGS" '-I"$MPEVAL_SOURCE" -fsyntax-only all.cpp'
