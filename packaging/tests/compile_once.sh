#!/usr/bin/env bash
# A compiler launcher under which two builds of one commit, with the same flags, share the library's objects. ccache
# would miss, since their paths differ. Usage: compile_once.sh FOLDER COMPILER ARGUMENT...
set -euo pipefail

folder=$1
shift
[[ " $* " =~ \ -o\ ([^ ]*CMakeFiles/(mpeval_[^ ]*\.o))\  ]] || exec "$@"
object=${BASH_REMATCH[1]} kept=$folder/${BASH_REMATCH[2]}
if [[ -f $kept ]]; then exec cp "$kept" "$object"; fi
"$@"
install -D -m 644 "$object" "$kept"
