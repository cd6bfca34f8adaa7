"""The page of each diagnostic code. The tests run every example."""

from typing import NamedTuple


class Page(NamedTuple):
    """`wrong` is a command that reports the code, and `right` one that does not."""

    wrong: str
    right: str
    why: str
    is_mistake: bool = False

    @property
    def labels(self) -> tuple[str, str]:
        """For the two commands. Most codes are about a prompt with nothing wrong in it."""
        return ("Wrong", "Right") if self.is_mistake else ("Reported for", "Not reported for")


def _file(text: str, command: str = "ptrans migrate rc.zsh") -> str:
    return f"printf '%s\\n' {text} > rc.zsh; {command}"


_OF_TRANSLATION = {
    "conditional": Page(
        "ptrans zsh-to-bash '%(?.ok.failed) '",
        "ptrans zsh-to-bash '%? '",
        "bash has no %(…) in its prompts, so shell code picks the text to show. Nothing is lost.",
    ),
    "truncation": Page(
        "ptrans zsh-to-bash '%12<..<%~%<< '",
        "ptrans zsh-to-bash '%~ '",
        "bash cannot cut text to a width, so shell code counts the columns and cuts it. Nothing is lost.",
    ),
    "computed-value": Page(
        "ptrans zsh-to-bash '%1~ '",
        "ptrans zsh-to-bash '%~ '",
        "The other shell has no escape that always shows the same: in /usr, %1~ is /usr and \\W is usr. "
        "Shell code works out the exact value. Nothing is lost.",
    ),
    "remembered-style": Page(
        "ptrans zsh-to-bash '%(?.%F{green}.%F{red})%{$fg[blue]%}%n%b> '",
        "ptrans zsh-to-bash '%(?.%F{green}.%F{red})%F{blue}%n%b> '",
        "In zsh, %b turns off all styles, then turns on again the colours that %F set, but not those of a raw "
        "sequence. When a %(…) chooses among them, shell code has to remember which were on. Nothing is lost.",
    ),
    "substitution": Page(
        "ptrans zsh-to-bash '$(branch) '",
        "ptrans zsh-to-bash 'main '",
        "The prompt shows a variable, or what a command prints. zsh expands % escapes in that text and bash does not, "
        "so shell code makes the new shell treat it as the old one did. Nothing is lost.",
    ),
    "depends-on-system": Page(
        "ptrans zsh-to-bash '%S%n%s %D{%P}> '",
        "ptrans zsh-to-bash '%U%n%u %D{%p}> '",
        "The translation is exact on a usual terminal and with the GNU or BSD C library. zsh asks the terminal's "
        "description what standout is, and knows some time formats that bash leaves to the C library.",
    ),
    "unseen-text": Page(
        "ptrans zsh-to-bash '$(branch) '",
        "ptrans zsh-to-bash --plain-results '$(branch) '",
        "ptrans translates escapes where they stand, so it must see all the text that may hold some. If it cannot, "
        "or if code measures or filters that text, the result reads the old escapes at each prompt. It is exact, but "
        "long, and it keeps the old shell's escapes. fish and tcsh have no such reader, and show the text as it is.",
    ),
    "right-prompt": Page(
        "ptrans zsh-to-bash --rprompt '%T' '%~ '",
        "ptrans zsh-to-bash '%T %~ '",
        "bash has no right prompt, so shell code draws it. bash's line editor does not know that it is there.",
    ),
    "hook": Page(
        _file("""'PROMPT="%~ "' 'preexec() { print -n "\\e]0;$1\\a" }'"""),
        _file("""'PROMPT="%~ "' 'preexec() { print -n "\\e]0;busy\\a" }'"""),
        "zsh gives preexec the whole command line. bash gives only its first command, unless a process is started to "
        "get the rest. ptrans starts one only if the original prompt starts processes too.",
    ),
    "editing-mode": Page(
        _file("""'f() { PS1="$KEYMAP> "; zle reset-prompt }' 'zle -N zle-line-init f' 'zle -N zle-keymap-select f'"""),
        _file("""'PS1="> "'"""),
        "The prompt shows whether you are in vi's insert mode or its command mode. The result follows the mode of the "
        "new shell, and shows insert mode if that shell does not use vi's keys.",
    ),
    "finished-line": Page(
        _file("""'PS1="%~> "' 'f() { PS1="> " zle reset-prompt }' 'zle -N zle-line-finish f'"""),
        _file("""'PS1="%~> "'"""),
        "The prompt is drawn again when you press Enter, usually in a shorter form. This is called a transient prompt.",
    ),
    "late-segment": Page(
        _file(
            """'look() { pwd >~/.at; kill -USR1 $$ }' 'precmd() { look &! }' """
            """'TRAPUSR1() { PS1="$(<~/.at)> "; zle && zle reset-prompt }'"""
        ),
        _file("""'precmd() { PS1="$(pwd)> " }'"""),
        "The original starts a job in the background, and draws the prompt again when the job has its answer. The "
        "result does that work before it shows the prompt, so you wait for it.",
    ),
    "near-twin": Page(
        "ptrans zsh-to-bash --idiomatic '%1~ '",
        "ptrans zsh-to-bash '%1~ '",
        "Without shell code, only the new shell's own escapes can be used, and the nearest one shows something else. "
        "PS4 never gets shell code, since none can run between the lines that `set -x` prints.",
    ),
    "miscounted-width": Page(
        r"ptrans bash-to-zsh '\e[32m\u@\h \w\e[0m> '",
        r"ptrans bash-to-zsh '\[\e[32m\]\u@\h \w\[\e[0m\]> '",
        "The marks for zero width are wrong on the line where you type. When that line reaches the margin, the old "
        "shell misplaces text and cursor in a way of its own, and the translation does not follow it. This is "
        "reported if a folder of 50 columns is enough for that in a window of 80, or if the whole line is marked. "
        "In a right prompt it is always reported: the old shell draws that too far left or right.",
    ),
    "parser-state": Page(
        "ptrans zsh-to-bash --ps2 '%_> ' '%~ '",
        "ptrans zsh-to-bash --ps2 '> ' '%~ '",
        "On a continued line, zsh can show what is still open, such as a `for` or a quote. bash cannot.",
    ),
    "trace-only": Page(
        "ptrans zsh-to-bash '%N:%i '",
        "ptrans zsh-to-bash --ps4 '+%N:%i ' '%~ '",
        "bash can show the script, file, line and call depth only in PS4, the prompt of `set -x`.",
    ),
    "shell-identity": Page(
        "ptrans bash-to-zsh '\\s-\\v\\$ '",
        "ptrans bash-to-zsh 'bash-5.2\\$ '",
        "The shell's name and version become those of the new shell, so the text changes.",
    ),
    "no-counterpart": Page(
        _file("""'PROMPT="%~ "' 'SPROMPT="%r? "'"""),
        _file("""'PROMPT="%~ "'"""),
        "The new shell lacks the feature that this prompt or widget belongs to, such as spelling correction.",
    ),
    "engine-settings": Page(
        _file("""'eval "$(starship init zsh)"'""", "ptrans migrate -v rc.zsh"),
        _file("""'PROMPT="%~ "'""", "ptrans migrate -v rc.zsh"),
        "The rc file hands the prompt to an engine such as starship, so its settings were translated. "
        "This says where they were found.",
    ),
    "module-left-out": Page(
        "ptrans migrate 'format = \"$pulumi$character\"'",
        "ptrans migrate 'format = \"$directory$character\"'",
        "These modules of the engine are not translated, so the new prompt lacks them where the old one shows them.",
    ),
    "untranslatable-code": Page(
        "ptrans zsh-to-bash '$((COLUMNS / 2.5)) '",
        "ptrans zsh-to-bash '$((COLUMNS * 2 / 5)) '",
        "The code uses something that the other shell lacks, such as floating point. That statement is left "
        "out, and what the rest would print on standard error is hidden.",
    ),
    "unreadable-statement": Page(
        _file("""'PROMPT="%~ "' 'coproc cat'"""),
        _file("""'PROMPT="%~ "'"""),
        "ptrans cannot read this statement, so it is skipped. That is a loss only if the prompt needs it.",
    ),
    "needs-run": Page(
        _file("""'PROMPT="%~ "' 'eval "$(echo :)"'"""),
        _file("""'PROMPT="%~ "' 'eval "$(echo :)"'""", "ptrans migrate --run rc.zsh"),
        "Without --run nothing is executed, so the result of a command or a framework is not known. That is a "
        "loss only if the prompt needs something that was not found.",
    ),
    "fixed-value": Page(
        _file("""'eval "$(echo me=$USER)"' 'PROMPT="$me "'""", "USER=ada ptrans migrate --run rc.zsh"),
        _file("""'me=$USER' 'PROMPT="$me "'""", "USER=ada ptrans migrate --run rc.zsh"),
        "With --run, a value that ptrans cannot follow as code stays as it was on this machine. That is a loss if it "
        "depends on the user, the host or SSH.",
    ),
    "private-value": Page(
        _file("'export TOKEN=s3cret' 'setopt prompt_subst' \"PROMPT='\\${TOKEN:+in} '\""),
        _file("'export STAGE=preview' 'setopt prompt_subst' \"PROMPT='\\$STAGE '\""),
        "The prompt only tests this exported variable, or gives it to a program. Its value may be a secret, so it "
        "stays out of the result. Until the new shell has the variable, the prompt looks as it does without it.",
    ),
    "one-liner": Page(
        "ptrans zsh-to-bash '%n@%m %1~ %# '",
        "ptrans zsh-to-bash '%n@%m %~> '",
        "The exact translation takes several lines, and one line of the new shell's own escapes is nearly the same. "
        "The note shows that line and all that it does differently, so that you can choose.",
    ),
    "unchecked-edits": Page(
        "echo 'PS1=x' | ptrans migrate --from bash - | grep -v checksum > rc.zsh; ptrans migrate rc.zsh",
        "echo 'PS1=x' | ptrans migrate --from bash - > rc.zsh; ptrans migrate rc.zsh",
        "A prompt file that nobody has edited gives back its original, and an edited one is translated as it stands. "
        "The checksum in its last line tells which it is. The oldest prompt files have none.",
    ),
    "unsafe-result": Page(
        "printf '%s\\n' 'function _ptrans_show' '    eval $argv' end > old.fish; ptrans check old.fish",
        "echo 'PS1=x' | ptrans migrate --from bash --to fish - > new.fish; ptrans check new.fish",
        "A prompt that ptrans 0.1 wrote for fish may have a helper that hands text to `eval`. With a window title, "
        "that text can be the line that you type, so quoted parts of it are run and files can be overwritten.",
    ),
    "file-encoding": Page(
        "printf 'PROMPT=\"\\273 \"\\n' > rc.zsh; ptrans migrate rc.zsh",
        "printf 'PROMPT=\"\\302\\273 \"\\n' > rc.zsh; ptrans migrate rc.zsh",
        "Bytes that are not UTF-8 are read as Latin-1, which is a guess. The result is written in UTF-8.",
    ),
    "read-as-file": Page(
        _file("""'PROMPT="%~ "'""", "ptrans zsh-to-bash rc.zsh"),
        _file("""'PROMPT="%~ "'""", "ptrans zsh-to-bash < rc.zsh"),
        "The name of a file that exists stands for that file, not for a prompt with that text.",
    ),
    "sketch": Page(
        "ptrans render 'precmd() { PROMPT=\"%~ \" }'",
        "ptrans render 'PROMPT=\"%~ \"'",
        "To draw a prompt that code builds, ptrans follows the code's assignments and simple choices. It skips loops "
        "and what hooks print, and takes every command to succeed.",
    ),
}
_OF_MISTAKES = {
    "unknown-escape": Page(
        "ptrans check --from zsh '%n %z '",
        "ptrans check --from zsh '%n %%z '",
        "zsh shows nothing for an escape that it does not know, and bash shows it with its backslash.",
    ),
    "unclosed": Page(
        "ptrans check '%(?.ok.failed %# '",
        "ptrans check '%(?.ok.failed) %# '",
        "Something is opened and never closed, so it swallows the rest of the prompt.",
    ),
    "stray-close": Page(
        "ptrans check '\\u\\] '",
        "ptrans check '\\u '",
        "A closing mark without an opening one is ignored by zsh, and counted as a column by bash.",
    ),
    "ambiguous-separator": Page(
        "ptrans check '%(?e%F{red}xey) '",
        "ptrans check '%(?.%F{red}x%f.y) '",
        "In %(?.yes.no) the dot is the separator. zsh finds it anywhere in the part that it skips, even in a colour's "
        "name. It also ends a part at a `)` that stands between two truncations: put `%<<` behind that one.",
    ),
    "unknown-colour": Page(
        "ptrans check '%F{orange}%n%f '",
        "ptrans check '%F{208}%n%f '",
        "zsh knows eight colours by name. Any other name gives the default colour.",
    ),
    "unmarked-sequence": Page(
        "ptrans check '\\e[32m\\u\\e[0m '",
        "ptrans check '\\[\\e[32m\\]\\u\\[\\e[0m\\] '",
        "The shell counts the bytes of the sequence as columns, so long lines wrap early and overwrite the "
        "prompt. A translation is repaired, unless its layout depends on the miscount.",
    ),
    "marked-text": Page(
        "ptrans check '\\[\\e[32m\\u\\e[0m\\] '",
        "ptrans check '\\[\\e[32m\\]\\u\\[\\e[0m\\] '",
        "The shell does not count this text, so the cursor lands inside the prompt when a line is edited. "
        "A translation is repaired, unless its layout depends on the miscount.",
    ),
    "lost-sequence": Page(
        r"ptrans check --from tcsh '%{\e[1m%}%~> %{\e[0m%}'",
        r"ptrans check --from tcsh '%{\e[1m%}%~>%{\e[0m%} '",
        "tcsh sends what is between %{ %} together with the next character. At the end of a prompt there is none, and "
        "the sequence is lost. In front of \\n, the newline is lost with it.",
    ),
    "wrong-dialect": Page(
        "ptrans check --from zsh '\\u@\\h '",
        "ptrans check --from zsh '%n@%m '",
        "Each shell shows the other's escapes as plain text.",
    ),
    "frozen-substitution": Page(
        "ptrans check 'PS1=\"\\w $(git branch --show-current) \"'",
        "ptrans check \"PS1='\\w \\$(git branch --show-current) '\"",
        "Double quotes expand it once, when the line is read, so the prompt shows that result for ever. "
        'In bash, "\\$" becomes a plain $, so root gets no #.',
    ),
    "late-status": Page(
        "ptrans check 'function fish_prompt; prompt_pwd; echo \"[$status] \"; end'",
        "ptrans check 'function fish_prompt; set -l last $status; prompt_pwd; echo \"[$last] \"; end'",
        "Each command sets $status anew. Behind the prompt's first command it no longer tells how yours ended.",
    ),
    "old-syntax": Page(
        "ptrans check 'function fish_prompt; git branch ^/dev/null; end'",
        "ptrans check 'function fish_prompt; git branch 2>/dev/null; end'",
        "Since fish 3.3, ^ is no redirection. The command gets it as an argument, and its errors are shown.",
    ),
    "bad-setting": Page(
        "ptrans check --from starship 'add_new_line = false'",
        "ptrans check --from starship 'add_newline = false'",
        "The engine passes over an option that it does not know, and hides a module whose format it cannot read.",
    ),
    "subst-off": Page(
        _file("\"PROMPT='\\$(date) '\"", "ptrans check rc.zsh"),
        _file("'setopt prompt_subst' \"PROMPT='\\$(date) '\"", "ptrans check rc.zsh"),
        "zsh expands $name and $(command) in a prompt only under PROMPT_SUBST. Without it, it shows them as typed.",
    ),
    "colour-left-on": Page(
        "ptrans check '\\[\\e[31m\\]\\w '",
        "ptrans check '\\[\\e[31m\\]\\w \\[\\e[0m\\]'",
        "What you type takes the colour, and so does the output of commands.",
    ),
    "pasted-name": Page(
        _file("'setopt prompt_subst' 'precmd() { PROMPT=\"$PWD \" }'", "ptrans check rc.zsh"),
        _file("'setopt prompt_subst' \"PROMPT='\\$PWD '\"", "ptrans check rc.zsh"),
        "The shell expands the prompt once more before it shows it, so entering a folder or branch with "
        "$(…) in its name runs that command.",
    ),
}
PAGES = _OF_TRANSLATION | {code: page._replace(is_mistake=True) for code, page in _OF_MISTAKES.items()}
