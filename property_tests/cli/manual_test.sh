#!/usr/bin/env bash
# Runs the console blocks of a page in one shell, and compares what they print with what the page shows.
# Usage: manual_test.sh FOLDER_OF_MPEVAL PAGE
set -euo pipefail

PATH=$1:$PATH
blocks=$(awk '/^```/ { inside = $0 == "```console"; next } inside' "$2")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

sed -n 's/^[$>] //p' <<<"$blocks" >commands.sh
test -s commands.sh
diff <(grep -v '^[$>] ' <<<"$blocks") <(bash commands.sh 2>&1)
