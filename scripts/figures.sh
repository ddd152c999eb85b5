# shellcheck shell=bash
# `./run figures`. Sourced by run, which provides usage and refuse.

# shellcheck source=scripts/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/build.sh"

build_sweep() {
  install_packages build bench peers plots
  configure release -DMPEVAL_BUILD_TESTS="$(if_present tests)" -DMPEVAL_BUILD_BENCHMARKS=ON
  build mpeval-sweep
}

current_commit() {
  local commit
  if ! commit=$(git -C "$root" rev-parse HEAD 2>/dev/null); then
    echo unknown
  elif [[ -n $(git -C "$root" status --porcelain -- . ':!results') ]]; then
    echo "$commit-modified"
  else
    echo "$commit"
  fi
}

figures() {
  local budget=quick output=$root/build/figures from='' python
  while [[ $# -gt 0 ]]; do
    case $1 in
      --full) budget=full output=$root/results ;;
      --from)
        [[ -n ${2:-} ]] || refuse "--from needs a folder"
        from=$2
        shift
        ;;
      -h | --help) usage && return ;;
      *) refuse "figures does not take '$1'" ;;
    esac
    shift
  done

  if [[ -n $from ]]; then
    [[ -d $from || ! -d $root/$from ]] || from=$root/$from
    [[ -d $from/sweeps ]] || refuse "there is no folder $from/sweeps"
    install_packages plots
  else
    locked build_sweep
  fi
  python=$("$root/scripts/find_python.sh" scipy matplotlib)

  # Nothing reaches the output until every sweep has been verified and drawn.
  mkdir -p "$root/build"
  staging=$(mktemp -d "$root/build/staging.XXXXXX")
  trap 'rm -rf "$staging"' EXIT
  if [[ -n $from ]]; then
    cp -R "$from/sweeps" "$staging/"
  else
    from=$staging
    # A FLINT that is built on a BLAS would otherwise use every core.
    OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 \
      "$root/build/bin/mpeval-sweep" "$staging/sweeps" --budget "$budget" --commit "$(current_commit)"
  fi
  PYTHONPATH=$root${PYTHONPATH:+:$PYTHONPATH} "$python" -m plots "$from/sweeps" "$staging"
  mkdir -p "$output"
  rm -rf "$output/sweeps"
  mv "$staging"/* "$output/"
  echo "The sweeps, tables and figures are in $output" >&2
}
