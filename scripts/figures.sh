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

# draw SWEEPS OUTPUT. Nothing reaches the output until everything has been read and drawn.
draw() {
  local python
  python=$("$root/scripts/find_python.sh" scipy matplotlib)
  PYTHONPATH=$root${PYTHONPATH:+:$PYTHONPATH} "$python" -m plots "$1" "$2"
  if [[ ! $1 -ef $2/sweeps ]]; then
    rm -rf "$2/sweeps.partial"
    cp -R "$1" "$2/sweeps.partial"
    rm -rf "$2/sweeps"
    mv "$2/sweeps.partial" "$2/sweeps"
  fi
}

# measure_and_draw BUDGET CLOCK OUTPUT [OPTION...]
# The work folder outlives a stop or a failure, so that the next run resumes.
measure_and_draw() {
  local work=$root/build/unfinished-$1
  # Found now, so that a missing interpreter does not show only after the measuring.
  "$root/scripts/find_python.sh" scipy matplotlib >/dev/null
  mkdir -p "$work"
  exec 8>"$root/build/figures.lock"
  if command -v flock >/dev/null && ! flock -n 8; then
    echo "run: another run is measuring, and each would disturb the other's times" >&2
    exit 1
  fi
  # Every sweep is written again from the journal, which alone knows what belongs to this build.
  rm -rf "$work/sweeps"
  # A FLINT that is built on a BLAS would otherwise use every core.
  OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 "$root/build/bin/mpeval-sweep" "$work/sweeps" \
    --budget "$1" --clock "$2" --commit "$(current_commit)" --journal "$work/journal" "${@:4}"
  # Preparing `amortized` on 2^16 points takes minutes.
  if [[ $1 == full ]]; then
    "$root/build/bin/mpeval-sweep" "$work/sweeps" shared-bivariate \
      --budget full --clock "$2" --commit "$(current_commit)" --journal "$work/long-journal" --limit 400
  fi
  # Inside `if` or `||`, bash would ignore -e for the whole function. A job that is waited for keeps it.
  draw "$work/sweeps" "$3" &
  if ! wait $!; then
    echo "run: the drawing failed. The measurements are kept, and --from $work draws them" >&2
    exit 1
  fi
  rm -rf "$work"
}

figures() {
  local budget=quick clock=wall output=$root/build/figures from=''
  # The budget's own limit suits one sweep. All of them should end within five minutes.
  local limit=(--limit 0.2)
  while [[ $# -gt 0 ]]; do
    case $1 in
      --full) budget=full output=$root/results limit=() ;;
      --busy) clock=processor ;;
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
    draw "$from/sweeps" "$output"
  else
    locked build_sweep
    measure_and_draw "$budget" "$clock" "$output" "${limit[@]}"
  fi
  echo "The sweeps, tables and figures are in $output; README.md there shows them" >&2
}
