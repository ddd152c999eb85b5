#!/usr/bin/env bash
# No function that is compiled for a vector level may have a name that another level's could have: the linker would
# keep one copy for both. Usage: kernel_symbols_test.sh NM OBJECT...
set -euo pipefail

nm=$1
shift
functions=$("$nm" --defined-only --extern-only "$@" | awk '$2 ~ /^[TW]$/ { print $3 }')
grep -q avx2 <<<"$functions"
if grep -Ev 'avx2|avx512' <<<"$functions"; then
  echo "these functions are shared between vector levels" >&2
  exit 1
fi
