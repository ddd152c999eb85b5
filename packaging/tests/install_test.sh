#!/usr/bin/env bash
# Follows docs/installing.md, and runs the README's examples on the contents of the Debian package that it makes.
# Follows the pages on sweeps and on adding an algorithm with what is installed. With --slow, also builds a program
# and the Python module from a git URL.
#
# Usage: install_test.sh [--without PART]... [--slow]
# The environment names the source, a whole build and its Python: MPEVAL_SOURCE, MPEVAL_BUILD, MPEVAL_PYTHON.
set -Eeuo pipefail
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR

arguments=" $* " without=()
for word in "$@"; do [[ $word == --slow ]] || without+=("$word"); done
has() { [[ $arguments != *" --without $1 "* ]]; }
runner=$MPEVAL_SOURCE/property_tests/manual/run_page.py

# Those who ask for the slow test by name get a failure, and not a skip.
if [[ $arguments != *' --slow '* ]] &&
  { ! command -v dpkg-shlibdeps >/dev/null || { has python && [[ ! $MPEVAL_PYTHON =~ ^(/usr)?/bin/ ]]; }; }; then
  echo "The Debian package needs dpkg-dev, and a module for Debian's own Python"
  exit 77
fi

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
mkdir "$folder"/{home,page,unpacked}
unset PYTHONPATH PYTHONUSERBASE DESTDIR

# Commits the source as it stands, which need be no repository, and keeps the builds from it cheap and bare.
publish_source() {
  local git=(git -C "$MPEVAL_SOURCE" --git-dir "$folder/mpeval.git" --work-tree . -c user.name=test -c user.email=test)
  git init -q --bare --initial-branch main "$folder/mpeval.git"
  mkdir -p "$folder/mpeval.git/info"
  echo "/${MPEVAL_BUILD#"$MPEVAL_SOURCE"/}/" >"$folder/mpeval.git/info/exclude"
  "${git[@]}" add --all
  "${git[@]}" commit -q -m Snapshot
  export url=file://$folder/mpeval.git

  # core/ and the Python module are compiled again, to try the flags of those builds.
  local object kept
  while read -r object; do
    kept=$folder/objects/${object##*CMakeFiles/}
    mkdir -p "${kept%/*}"
    ln -s "$object" "$kept"
  done < <(find "$MPEVAL_BUILD"/{.,algebra,algebra/kernels,algorithms}/CMakeFiles -path '*/CMakeFiles/mpeval_*.o' \
    -not -path '*/mpeval_core.dir/*')

  # Whatever is installed here, asking for one of these packages is then an error.
  printf 'set(CMAKE_DISABLE_FIND_PACKAGE_%s ON)\n' GTest rapidcheck benchmark CLI11 nlohmann_json MPI >"$folder/bare.cmake"
  export CMAKE_TOOLCHAIN_FILE=$folder/bare.cmake CMAKE_BUILD_TYPE=Unoptimised
  export CMAKE_CXX_COMPILER_LAUNCHER="$MPEVAL_SOURCE/packaging/tests/compile_once.sh;$folder/objects"
  export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
  # Make would build one folder's last file while the other processors wait.
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=Ninja; fi
}

check_package() {
  local package=("$folder"/page/packages/mpeval_*.deb) usr=$folder/unpacked/usr depends
  depends=$(dpkg-deb --field "${package[@]}" Depends)
  [[ $depends == *libntl-dev* && $depends == *libntl[0-9]* && $depends == *libstdc++6* ]]
  if has python; then [[ $depends == *python3-numpy* ]]; fi
  if has mpi; then [[ $depends == *openmpi-bin* || $depends == *mpich* ]]; fi
  grep -x "version: $(dpkg-deb --field "${package[@]}" Version)" "$MPEVAL_SOURCE/CITATION.cff"

  if [[ -x $MPEVAL_BUILD/bin/mpeval-sweep ]]; then
    [[ $(dpkg-deb --field "${package[@]}" Recommends) == *python3-scipy*python3-matplotlib* ]]
  fi

  dpkg-deb --extract "${package[@]}" "$folder/unpacked"
  ls "$usr"/{bin/mpeval,share/man/man1/mpeval.1,share/doc/mpeval/copyright} \
    "$usr"/share/{bash-completion/completions/mpeval,zsh/vendor-completions/_mpeval,fish/vendor_completions.d/mpeval.fish}
  if has python; then ls "$usr"/lib/python3/dist-packages/mpeval/{py.typed,_core.pyi,_core.*.so}; fi
  if has mpi; then ls "$usr"/bin/mpeval-mpi; fi

  local -x PATH=$usr/bin:$PATH PYTHONPATH=$usr/lib/python3/dist-packages PKG_CONFIG_LIBDIR CXXFLAGS LDLIBS
  PKG_CONFIG_LIBDIR=$(find "$usr" -name pkgconfig)
  CXXFLAGS="-std=c++20 $(pkg-config --cflags mpeval)"
  LDLIBS=$(pkg-config --libs mpeval)
  [[ $CXXFLAGS == *"-I$usr/"* && $LDLIBS == *"-L$usr/"* ]]
  "$MPEVAL_PYTHON" -B "$runner" "${without[@]}" "$MPEVAL_SOURCE/README.md"

  cmake -S "$folder/page" -B "$folder/consumer" -DCMAKE_PREFIX_PATH="$usr"
  grep "^mpeval_DIR:PATH=$usr/" "$folder/consumer/CMakeCache.txt"
  cmake --build "$folder/consumer"
  [[ $("$folder/consumer/example") == $'13\n117' ]]
  bash "$MPEVAL_SOURCE/packaging/tests/dependencies_test.sh" "$MPEVAL_SOURCE" "$usr" "$folder/page"
}

# Runs a command with the source and the build hidden, where the system allows a namespace of mounts.
without_checkout() {
  if ! unshare -rm mount -t tmpfs none "$MPEVAL_SOURCE"; then
    echo "The checkout cannot be hidden here"
    "$@"
    return
  fi
  # shellcheck disable=SC2016
  unshare -rm bash -ec 'for hidden in "$MPEVAL_BUILD" "$MPEVAL_SOURCE"; do mount -t tmpfs none "$hidden"; done
    exec "$@"' - "$@"
}

# The installed pages run from a copy of their runner, in empty folders, on the tree that the page on installing made.
check_harness() {
  local prefix=$folder/home/.local
  if grep -rlIF -e "$MPEVAL_SOURCE/" -e "$MPEVAL_BUILD/" "$prefix"/{bin,lib*,share} --exclude='*.md'; then return 1; fi
  mkdir "$folder"/{runner,sweeps,own}
  cp "$MPEVAL_SOURCE"/property_tests/manual/*.py "$folder/runner"
  local -x HOME=$folder/home PATH=$prefix/bin:$PATH CXXFLAGS="-std=c++20 -I$prefix/include" LDLIBS
  LDLIBS=$(PKG_CONFIG_LIBDIR=$(find "$prefix" -name pkgconfig) pkg-config --libs mpeval)
  local follow=(without_checkout "$MPEVAL_PYTHON" -B "$folder/runner/run_page.py" --slow --no-links --folder)
  unset CMAKE_TOOLCHAIN_FILE CMAKE_CXX_COMPILER_LAUNCHER
  cd "$folder"
  "${follow[@]}" sweeps "$prefix/share/doc/mpeval/docs/sweeps.md"
  ls sweeps/report/{README.md,mine.png}
  "${follow[@]}" own "$prefix/share/doc/mpeval/docs/adding-an-algorithm.md"
}

check_builds_from_git() {
  # The subproject has built nothing but the library.
  diff <(echo libmpeval.a) <(find "$folder/page/fetched/_deps/mpeval-build" -type f \
    \( -name '*.a' -o -executable \) -printf '%f\n')
  has python || return 0
  local python=$folder/page/env/bin/python3
  [[ $("$python" -c 'import mpeval; print(mpeval.__file__)') == "$folder"/page/env/* ]]
  ls "$folder"/page/env/lib/*/site-packages/mpeval/{py.typed,_core.pyi}
  grep -x 'License: MIT' "$folder"/page/env/lib/*/site-packages/mpeval-*.dist-info/METADATA
  PATH=$folder/unpacked/usr/bin:$PATH CXXFLAGS="-std=c++20 -I$folder/page/fetched/_deps/mpeval-src/include" \
    LDLIBS="$folder/page/fetched/_deps/mpeval-build/libmpeval.a -lntl -lgmp -pthread" \
    "$python" -B "$runner" --without mpi "$MPEVAL_SOURCE/README.md"
}

if [[ $arguments == *' --slow '* ]]; then publish_source; fi
HOME=$folder/home "$MPEVAL_PYTHON" -B "$runner" "$@" --folder "$folder/page" "$MPEVAL_SOURCE/docs/installing.md"
check_package
if [[ -x $MPEVAL_BUILD/bin/mpeval-sweep ]]; then check_harness; fi
if [[ $arguments == *' --slow '* ]]; then check_builds_from_git; fi
