#!/usr/bin/env bash
# The man page and the completions have every option that --help has. Usage: description_test.sh PATH/TO/mpeval FOLDER
set -euo pipefail

mpeval=$1 written=$2
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
touch f.txt

# shellcheck source=/dev/null
source "$written/mpeval.bash"
in_bash() {
  COMP_WORDS=(mpeval "$@") COMP_CWORD=$#
  _mpeval
  printf '%s\n' "${COMPREPLY[@]}"
}

in_fish() {
  HOME=$folder fish --no-config -c "source '$written/mpeval.fish'; complete -C 'mpeval $*'" | sed 's/=\?\(\t.*\)\?$//'
}

# Zsh completes only on a terminal. Each match is listed on a line of its own, between the marks.
in_zsh() {
  cat >.zshrc <<END
fpath=('$written' \$fpath) PROMPT=''
autoload -U compinit && compinit -u -C
compadd() {
  local -a found
  [[ \${@[1,(i)(-|--)]} == *-(O|A|D)\\ * ]] && { builtin compadd "\$@"; return }
  builtin compadd -O found "\$@"
  ((\$#found)) && print -l -- \$found >>matches
  builtin compadd "\$@"
}
finish() { zle complete-word; exit }
zle -N finish && bindkey '^I' finish
print ready
END
  : >matches
  ZDOTDIR=$folder timeout 60 zsh -f -c "zmodload zsh/zpty; zpty z zsh -d -i; zpty -r z line '*ready*'
    zpty -w -n z 'mpeval $*'\$'\\t'; while zpty -r z line; do :; done" >/dev/null
  cat matches
}

# offers EXPECTED WORD...: what each shell that is installed offers for the last word.
offers() {
  local shell found
  for shell in bash fish zsh; do
    command -v "$shell" >/dev/null || continue
    found=$("in_$shell" "${@:2}" | sort -u | paste -sd " ")
    [[ $found == "$1" ]] || { echo "$shell offers '$found' for 'mpeval ${*:2}', and not '$1'" && return 1; }
  done
}

check_command() {
  local help options parts part
  help=$("$mpeval" "$@" --help)
  options=$(grep -oP '^  (-\w,)?\K--[\w-]+' <<<"$help" | sort | paste -sd " ")
  offers "$options" "$@" --
  mapfile -t parts < <(sed -n '/^Subcommands:/,/^$/p' <<<"$help" | grep -oP '^  \K\w+')
  for part in "${parts[@]}"; do check_command "$@" "$part"; done
  [[ $help != *Subcommands:* ]] || return 0
  diff <(tr " " "\n" <<<"$options") <(sed -n "/^.SS mpeval $*\$/,/^.S[SH]/ s/\\\\-/-/gp" "$written/mpeval.1" |
    grep -oP '^\\fB(-\w, )?\K--[\w-]+' | sort)
}

check_command
offers 'eval' ev
offers 'points polynomial' random po
offers 'nusken-ziegler nusken-ziegler-paper' eval -a nu
offers 'packed polynomial' grid f.txt --elements p
offers 'f.txt' eval --ring 7 f.
offers '' eval --threads f.
[[ $(in_bash eval --verify = a) == all ]]
if command -v groff >/dev/null; then [[ -z $(groff -man -ww -z "$written/mpeval.1" 2>&1) ]]; fi
