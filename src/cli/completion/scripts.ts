// The scripts know nothing about sflux but how to ask it, so a saved copy never goes stale; reply.ts has the protocol.
// Each shell completes file names itself, since it knows best how to quote them.

const bash = `# sflux completion for bash 4 and later
_sflux() {
  local kind lead before=\${COMP_LINE:0:COMP_POINT} after=\${COMP_LINE:COMP_POINT}
  { read -r kind; read -r lead; mapfile -t COMPREPLY; } \\
    < <(command sflux completion bash --at "\${#2}" -- "$before" "$after" 2> /dev/null)
  case $kind in
    files) compopt -o default ;;
    folders) compopt -o dirnames ;;
    names) compopt -o nospace ;;
  esac
}
complete -F _sflux sflux
`;

const zsh = `#compdef sflux
_sflux() {
  local -a lines line=("\${(@Q)words[2,-1]}")
  line[CURRENT-1]=\${(Q)PREFIX}
  lines=("\${(@f)$(command sflux completion zsh --at $((CURRENT - 2)) -- "\${line[@]}" 2> /dev/null)}")
  local kind=\${lines[1]} lead=\${lines[2]}
  local -a items=("\${(@)lines[3,-1]}")
  [[ -n $lead ]] && compset -P "\${(b)lead}"
  case $kind in
    files) _files ;;
    folders) _files -/ ;;
    names) _describe -t sflux name items -S '' ;;
    words) _describe -t sflux word items -M 'm:{a-zA-Z}={A-Za-z}' ;;
    *) return 1 ;;
  esac
}
if [[ \${zsh_eval_context[-1]} == loadautofunc ]]; then
  _sflux "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
  compdef _sflux sflux
fi
`;

const fish = `# sflux completion for fish 3.4 and later
function __sflux_ask
    set -l before (commandline -opc)[2..]
    set -l after (commandline -op)[2..]
    set -l current "$(commandline -ct | string unescape)"
    for word in $before (commandline -t)[1]
        test -n "$word"; and set -e after[1]
    end
    set -g __sflux_reply (command sflux completion fish --at (count $before) -- $before $current $after 2> /dev/null)
    # Plain file names are left to fish; one with a line break could not be passed on as a line.
    test "$__sflux_reply[1]" != files -o -n "$__sflux_reply[2]"
end

function __sflux_items
    set -l lead "$__sflux_reply[2]"
    set -l rest "$(commandline -ct | string sub -s (math (string length -- "$lead") + 1))"
    set -l items $__sflux_reply[3..]
    switch "$__sflux_reply[1]"
        case files
            set items (complete -C "__sflux_any_file $rest")
        case folders
            set items (complete -C "__sflux_any_file $rest" | string match -- '*/')
    end
    string join \\n -- $lead$items
end

complete -c sflux -e
complete -c sflux -n __sflux_ask -f -a '(__sflux_items)'
`;

export const SCRIPTS = { bash, zsh, fish } as const;

export type Shell = keyof typeof SCRIPTS;
