#!/usr/bin/env bash
# Runs the console blocks of a page as one session, and compares what they print with what the page shows.
# Usage: manual_test.sh FOLDER_OF_MPEVAL PAGE
set -euo pipefail

PATH=$1:$PATH
session=$(awk '/^```/ { inside = $0 == "```console"; next } inside' "$2")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

sed -n 's/^[$>] //p' <<<"$session" >commands.sh
test -s commands.sh
diff <(grep -v '^[$>] ' <<<"$session") <(bash commands.sh 2>&1)
