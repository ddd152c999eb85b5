#!/usr/bin/env bash
# The library's messages name no flag of the command, and only such settings as reword() knows.
# Usage: wording_test.sh SOURCE_FOLDER
set -uo pipefail

cd "$1" || exit 1
status=0
strings=$(grep -rhoE --include='*.[ch]pp' --exclude=wording.cpp '"([^"\\]|\\.)*"' \
  core system algebra algorithms engine reference formats api)
if grep -E -e '--[a-z]{2}' <<<"$strings"; then echo 'FAILED: these name a flag' && status=1; fi
settings=$(grep -oE '\b[A-Z][A-Za-z]+::[a-z_]+' <<<"$strings" | sort -u)
[[ $settings == *ReadOptions::variables* ]] || { echo 'FAILED: no message was found' && status=1; }
for setting in $settings; do
  grep -qF "{\"$setting\"," api/wording.cpp || { echo "FAILED: reword() does not know $setting" && status=1; }
done
exit $status
