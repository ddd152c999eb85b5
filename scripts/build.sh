# shellcheck shell=bash
# Configuring and building in build/. Sourced by run and .ci/run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"

export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
export CTEST_PARALLEL_LEVEL=${CTEST_PARALLEL_LEVEL:-$CMAKE_BUILD_PARALLEL_LEVEL}

# configure PRESET [CMAKE_ARGUMENT...]
configure() {
  # The variable, unlike -G, yields to the generator of a build folder that plain `cmake -B build` has made.
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  cmake -S "$root" --log-level=WARNING --preset "$@" </dev/null >&2
}

# Prints ON if all of the group's packages are present, and OFF otherwise.
if_present() {
  if [[ -z $(missing_packages "$1") ]]; then echo ON; else echo OFF; fi
}

# build TARGET is silent when there is nothing to do.
build() {
  cmake --build "$root/build" --target "$1" </dev/null |
    { grep --line-buffered -v -e 'Re-checking globbed' -e 'no work to do' -e 'Built target' || true; } >&2
}

# Runs a command while no other holds the lock: the two sides of `./run random ... | ./run eval ...` start together.
locked() {
  mkdir -p "$root/build"
  (
    if command -v flock >/dev/null; then flock 9; fi
    "$@"
  ) 9>"$root/build/run.lock"
}
