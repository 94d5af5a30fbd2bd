# Bash completion for pnk. Commands and flags are read from `pnk --help`, so they are those of the binary in use.
# shellcheck shell=bash

_pnk_commands() { "$1" --help 2>/dev/null | sed -n 's/^  \([a-z]\{1,\}\)  .*/\1/p'; }

_pnk_flags() { "$1" "$2" --help 2>/dev/null | sed -n 's/^  \(-[^ ]*\( [^ ]\{1,\}\)*\).*/\1/p' | grep -oE -- '(^| )--?[a-z][a-z0-9-]*'; }

# For a flag whose help reads like `--failing all|core`.
_pnk_values() { "$1" "$2" --help 2>/dev/null | awk -v flag="$3" '$1 == flag && gsub(/\|/, " ", $2) { print $2 }'; }

_pnk() {
  local pnk=${1/#\~/$HOME} word=$2 previous=$3 command=${COMP_WORDS[1]} choices=
  local schemes='spf ecmp lfa deflect walk f10-0 f10-3 f10-35 table'
  local listed=${word%"${word##*,}"} # what stands before the item being typed, in a list

  if ((COMP_CWORD == 1)); then
    choices="$(_pnk_commands "$pnk") --help --version"
  else
    case $previous in
    --scheme) choices=$schemes ;;
    --*) choices=$(_pnk_values "$pnk" "$command" "$previous") ;;
    esac
    [[ $word != -* ]] || choices=$(_pnk_flags "$pnk" "$command")
  fi
  mapfile -t COMPREPLY < <(compgen -P "$listed" -W "$choices" -- "${word##*,}")
}

# Where there is no choice to offer, bash completes file names.
complete -o default -F _pnk pnk
