#!/usr/bin/env bash
# A wrong example fails its page, whatever its kind. Usage: runner_test.sh PYTHON
set -euo pipefail

python=$1 page=$(mktemp --suffix .md)
trap 'rm "$page"' EXIT

# reports MESSAGE PAGE, where the page has ~~~ for a fence and \n for a line end.
reports() {
  local said
  printf '%b\n' "${2//'~~~'/\`\`\`}" >"$page"
  said=$("$python" -B "$(dirname "$0")/run_page.py" "$page" 2>&1 || echo "exit $?")
  [[ $said == *$1 ]] || { printf 'expected: %s\ngot: %s\n' "$1" "$said" && return 1; }
}

# shellcheck disable=SC2016
reports '2 blocks ran' '~~~sh\nx=2\n~~~\n~~~text file=a\n1\n~~~\n~~~console\n$ cat a; seq 2 "$x" 6\n1\n2\n...\n~~~'
reports 'not run*0 blocks ran' '~~~sh slow\nfalse\n~~~'
reports 'syntax error*exit 1' '~~~sh slow\nfi\n~~~'
reports 'shows?3*printed?2*exit 1' '~~~console\n$ echo 2\n3\n~~~'
reports ':4: a command failed*exit 1' '~~~sh\ntrue\n~~~\n~~~sh\nfalse | true\ntrue\n~~~'
reports 'Expected:*3*Got:*2*exit 1' '~~~pycon\n>>> 1 + 1\n3\n~~~'
reports 'shows?1*exit 1' '~~~cpp\nint main() {\n}\n~~~\n~~~cpp\n// prints 1\n~~~'
reports 'needs a main()*exit 1' '~~~cpp\nint x;\n~~~'
reports 'one of the languages*exit 1' '~~~bash\nfalse\n~~~'
reports 'not closed*exit 1' '~~~sh\nfalse'
reports '#b leads nowhere*exit 1' '# A\n[a](#a) [b](#b)'
