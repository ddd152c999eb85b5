#!/usr/bin/env bash
# A compiler launcher that takes the library's objects from a build of the same sources. ccache would miss, since the
# paths differ. Usage: compile_once.sh FOLDER COMPILER ARGUMENT...
# FOLDER has the objects, each under its path from CMakeFiles/ on. Any other file is compiled.
set -euo pipefail

folder=$1
shift
[[ " $* " =~ \ -o\ ([^ ]*CMakeFiles/(mpeval_[^ ]*\.o))\  ]] || exec "$@"
object=${BASH_REMATCH[1]} kept=$folder/${BASH_REMATCH[2]}
[[ -f $kept ]] || exec "$@"
# The first build to ask shows that the file and all that it includes are in the commit, and found under its flags.
[[ -e $kept.found ]] || "$@" -E -dM
touch "$kept.found"
cp "$kept" "$object"
