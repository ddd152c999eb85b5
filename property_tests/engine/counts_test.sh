#!/bin/bash
# counts_test.sh ENGINE_TEST [EMULATOR...]: the plan with which sweeps count gives the same on another machine.
set -euo pipefail
program=$1
shift
counts() { "$@" "$program" --gtest_filter='CatalogPhases.CountsAndDetails*' | grep '^counted: '; }

here=$(counts)
one_processor=$(grep -oP '^Cpus_allowed_list:\s*\K\d+' /proc/self/status)
elsewhere=$(MPEVAL_PRODUCT=eigen MALLOC_PERTURB_=165 counts taskset -c "$one_processor" "$@")
diff <(echo "$here") <(echo "$elsewhere")
