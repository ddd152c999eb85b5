#!/usr/bin/env bash
# Prints the first Python that has all the given modules: find_python.sh MODULE...
# Debian's packages serve /usr/bin/python3, which need not be first on PATH. $PYTHON is tried before all others.
set -euo pipefail

has_modules='import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))'
while IFS= read -r candidate; do
  if [[ -n $candidate ]] && "$candidate" -c "$has_modules" "$@" </dev/null &>/dev/null; then
    echo "$candidate"
    exit 0
  fi
done < <(printf '%s\n' "${PYTHON:-}" "$(type -ap python3)")
echo "No Python 3 has all of these modules: $*. Install them, or set PYTHON to an interpreter that has them." >&2
exit 1
