# shellcheck shell=bash
# What each job needs, and how to install it. Sourced by run and .ci/run.

scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

# A group, a Debian package, and the test that it is present. The tests look for the thing itself, so that a copy
# installed in any other way counts too. Modules that are used together must be in one interpreter.
dependencies='
build      g++                 command  c++
build      cmake               command  cmake
build      ninja-build         command  ninja
build      libeigen3-dev       header   eigen3/Eigen/Core
build      libntl-dev          header   NTL/ZZ.h
build      libgmp-dev          header   gmp.h
build      libcli11-dev        header   CLI/CLI.hpp
build      nlohmann-json3-dev  header   nlohmann/json.hpp
tests      libgtest-dev        header   gtest/gtest.h
tests      libgmock-dev        header   gmock/gmock.h
tests      librapidcheck-dev   header   rapidcheck.h
tests      python3-pytest      modules  pytest scipy matplotlib
tests      python3-scipy       modules  pytest scipy matplotlib
tests      python3-matplotlib  modules  pytest scipy matplotlib
tests      python3-sympy       modules  pytest numpy sympy
tests      pkgconf             command  pkg-config
tests      make                command  make
properties librapidcheck-dev   header   rapidcheck.h
python     python3-numpy       modules  numpy
python     python3-dev         python_h numpy
python     pybind11-dev        header   pybind11/pybind11.h
mpi        libopenmpi-dev      command  mpicxx
mpi        openmpi-bin         command  mpirun
deb        dpkg-dev            command  dpkg-shlibdeps
deb        file                command  file
bench      libbenchmark-dev    header   benchmark/benchmark.h
bench      libtomlplusplus-dev header   toml++/toml.h
peers      libflint-dev        header   flint/flint.h
plots      python3-scipy       modules  scipy matplotlib
plots      python3-matplotlib  modules  scipy matplotlib
ci         git                 command  git
ci         python3-pip         modules  numpy pip
ci         python3-setuptools  modules  numpy setuptools
ci         python3-wheel       modules  numpy wheel
ci         python3-pandas      modules  pytest numpy sympy pandas
ci         libgf2x-dev         header   gf2x.h
ci         fish                command  fish
ci         zsh                 command  zsh
ci         groff-base          command  groff
ci         pari-gp             command  gp
ci         qemu-user           command  qemu-x86_64
ci         lld                 command  ld.lld
ci         clang-format        command  clang-format
ci         clang-tidy          command  clang-tidy
ci         shellcheck          command  shellcheck
ci         flake8              modules  flake8
ci         mypy                modules  mypy
'

is_present() {
  local kind=$1
  shift
  case $kind in
    command) command -v "$1" ;;
    header) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | "${CXX:-c++}" -E -x c++ - ;;
    python_h) "$("$scripts/find_python.sh" "$@")" -c 'import sysconfig; open(sysconfig.get_path("include") + "/Python.h")' ;;
    modules) "$scripts/find_python.sh" "$@" ;;
  esac &>/dev/null
}

# missing_packages GROUP... prints one package a line.
missing_packages() {
  local fields
  while read -r -a fields; do
    if [[ ${#fields[@]} -gt 0 && " $* " == *" ${fields[0]} "* ]] && ! is_present "${fields[@]:2}"; then
      echo "${fields[1]}"
    fi
  done <<<"$dependencies"
}

# install_packages GROUP... Where it cannot install, it lists what is missing and returns normally: CMake may yet find
# a library that the compiler alone does not.
install_packages() {
  local missing=() as_root=(env) package
  while read -r package; do missing+=("$package"); done < <(missing_packages "$@")
  [[ ${#missing[@]} -gt 0 ]] || return 0

  [[ $EUID -eq 0 ]] || as_root=(sudo env)
  if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]}" >/dev/null; then
    echo "These seem to be missing, and cannot be installed from here (Debian's names): ${missing[*]}" >&2
    return 0
  fi
  echo "Installing ${missing[*]}" >&2
  local apt=("${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, though the others may well have the packages.
  "${apt[@]}" update </dev/null >&2 || true
  if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2; then
    echo "Could not install: ${missing[*]}" >&2
    return 1
  fi
}

# install_conda_python FOLDER makes an environment with the Python libraries that Debian lacks. Its interpreter has the
# version of the one that the module is built for, and so can load it.
install_conda_python() {
  local version
  version=$("$("$scripts/find_python.sh" numpy pytest sympy)" -c 'import sys; print(*sys.version_info[:2], sep=".")')
  if ! "$1/bin/python$version" -c 'import flint, galois, pytest' &>/dev/null; then
    micromamba create -q -y -p "$1" -c conda-forge "python=$version" galois python-flint pytest </dev/null >&2
  fi
}
