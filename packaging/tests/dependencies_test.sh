#!/usr/bin/env bash
# How the build and an installed mpeval find other libraries. Usage: dependencies_test.sh SOURCE PREFIX EXAMPLE
# EXAMPLE is a folder with the CMakeLists.txt and the main.cpp of docs/installing.md.
set -Eeuo pipefail
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR

source=$1 prefix=$2 example=$3
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

# refuses PATTERN COMMAND...
refuses() {
  if "${@:2}" >log 2>&1; then return 1; fi
  tr -s ' \n' ' ' <log | grep -c -- "$1"
}

# Configures the library alone, with a stand-in for an Eigen that, like the real ones, refuses another major version.
configure_with_eigen() {
  mkdir "eigen-$1"
  echo 'add_library(Eigen3::Eigen INTERFACE IMPORTED)' >"eigen-$1/Eigen3Config.cmake"
  cat >"eigen-$1/Eigen3ConfigVersion.cmake" <<END
set(PACKAGE_VERSION $1)
if(PACKAGE_FIND_VERSION_MAJOR EQUAL ${1%%.*} AND PACKAGE_FIND_VERSION VERSION_LESS_EQUAL $1)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
END
  cmake -S "$source" -B library -DEigen3_DIR="$folder/eigen-$1" -DMPEVAL_INSTALL=OFF \
    -DMPEVAL_BUILD_{CLI,TESTS,BENCHMARKS,PYTHON,MPI}=OFF
}

configure_with_eigen 5.0.1
grep "^Eigen3_DIR:.*=$folder/eigen-5.0.1$" library/CMakeCache.txt
refuses 'Eigen 3.4 or later' configure_with_eigen 3.3.9

# Another NTL, with other options, comes first in the search. Its library cannot be linked.
headers=$(sed -n 's/^NTL_INCLUDE_DIR:PATH=//p' library/CMakeCache.txt)/NTL
mkdir -p other/{lib,include/NTL}
cp "$headers"/{ZZ,version}.h other/include/NTL
sed 's/^#if 1/#if 0/' "$headers/config.h" >other/include/NTL/config.h
echo 'no library' >other/lib/libntl.so
cmake -S "$example" -B beside -DCMAKE_PREFIX_PATH="$folder/other;$prefix"
cmake --build beside
[[ $(beside/example) == $'13\n117' ]]
refuses 'mpeval was built with NTL' cmake -S "$example" -B chosen -DCMAKE_PREFIX_PATH="$prefix" \
  -DNTL_INCLUDE_DIR="$folder/other/include" -DNTL_LIBRARY="$folder/other/lib/libntl.so"

# asks_for ARGUMENTS [CMAKE_OPTION...] configures a project that calls find_package with the arguments.
asks_for() {
  mkdir -p asking
  printf '%s\n' 'cmake_minimum_required(VERSION 3.22)' 'project(asking CXX)' "find_package(mpeval REQUIRED $1)" \
    >asking/CMakeLists.txt
  cmake -S asking -B asking/build -Umpeval_DIR -U'CMAKE_DISABLE_*' -DCMAKE_PREFIX_PATH="$prefix" "${@:2}"
}
unset CMAKE_TOOLCHAIN_FILE
refuses "no component 'sweeps'" asks_for 'COMPONENTS sweeps'
refuses 'properties needs RapidCheck' asks_for 'COMPONENTS properties' -DCMAKE_DISABLE_FIND_PACKAGE_rapidcheck=ON
asks_for 'OPTIONAL_COMPONENTS properties' -DCMAKE_DISABLE_FIND_PACKAGE_rapidcheck=ON
mkdir without
cp -rs "$prefix"/{include,lib*} without
find without -name mpeval_sweep.cmake -delete
refuses "without its component 'sweep'" asks_for 'COMPONENTS sweep' -DCMAKE_PREFIX_PATH="$folder/without"

# A static NTL does not bring the gf2x that it calls.
archive() { c++ -print-file-name="lib$1.a"; }
if [[ -f $(archive ntl) && $(nm --undefined-only "$(archive ntl)" 2>/dev/null) == *gf2x_* ]]; then
  read -ra flags < <(PKG_CONFIG_LIBDIR=$(find "$prefix" -name pkgconfig) pkg-config --static --cflags --libs mpeval)
  [[ " ${flags[*]} " == *' -lntl '*'-lgf2x '* ]]
  if [[ -f $(archive gf2x) ]]; then
    c++ -std=c++20 -static "$example/main.cpp" "${flags[@]}" -o static
    [[ $(./static) == $'13\n117' ]]
  fi
fi
