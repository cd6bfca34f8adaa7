"""The page of each diagnostic code. The tests run every example."""

from typing import NamedTuple


class Page(NamedTuple):
    """`wrong` is a command that reports the code, and `right` one that does not."""

    wrong: str
    right: str
    why: str


def _file(text: str, command: str = "ptrans migrate rc.zsh") -> str:
    return f"printf '%s\\n' {text} > rc.zsh; {command}"


PAGES = {
    "conditional": Page(
        "ptrans zsh-to-bash '%(?.ok.failed) '",
        "ptrans zsh-to-bash '%? '",
        "bash has no conditionals in its prompts, so generated code chooses the branch. Nothing is lost.",
    ),
    "truncation": Page(
        "ptrans zsh-to-bash '%12<..<%~%<< '",
        "ptrans zsh-to-bash '%~ '",
        "bash cannot cut text to a width, so generated code counts the columns and cuts it. Nothing is lost.",
    ),
    "computed-value": Page(
        "ptrans zsh-to-bash '%1~ '",
        "ptrans zsh-to-bash '%~ '",
        "The other shell has at best a near twin of this escape: in /usr, %1~ is /usr and \\W is usr. "
        "Generated code shows the exact value. Nothing is lost.",
    ),
    "remembered-style": Page(
        "ptrans zsh-to-bash '%(?.%F{green}.%F{red})%B%n%b> '",
        "ptrans zsh-to-bash '%(?.%F{green}.%F{red})%B%n%f%b> '",
        "zsh ends bold by resetting everything and setting the other attributes again. Where those depend "
        "on a branch, generated code keeps track of them. Nothing is lost.",
    ),
    "substitution": Page(
        "ptrans zsh-to-bash '$(branch) '",
        "ptrans zsh-to-bash 'main '",
        "zsh reads % escapes in what a substitution yields, and bash shows it as it is. Generated code keeps "
        "the source shell's reading. The function or variable itself is not part of a prompt, so it is not carried.",
    ),
    "right-prompt": Page(
        "ptrans zsh-to-bash --rprompt '%T' '%~ '",
        "ptrans zsh-to-bash '%T %~ '",
        "bash has no right prompt, so generated code draws it. Readline does not know that it is there.",
    ),
    "hook": Page(
        _file("""'PROMPT="%~ "' 'preexec() { print -n "\\e]0;$1\\a" }'"""),
        _file("""'PROMPT="%~ "' 'preexec() { print -n "\\e]0;busy\\a" }'"""),
        "Without starting a process, bash tells a hook only the first simple command of a line. ptrans starts "
        "one to get the whole line only if the original prompt starts processes too.",
    ),
    "near-twin": Page(
        "ptrans zsh-to-bash --idiomatic '%1~ '",
        "ptrans zsh-to-bash '%1~ '",
        "A one-line prompt has only the target's own escapes, and the nearest one shows something else. "
        "PS4 is always written this way, since no hook runs between traced commands.",
    ),
    "parser-state": Page(
        "ptrans zsh-to-bash --ps2 '%_> ' '%~ '",
        "ptrans zsh-to-bash --ps2 '> ' '%~ '",
        "zsh can name the constructs that are still open, such as `for` or `quote`. bash does not tell.",
    ),
    "trace-only": Page(
        "ptrans zsh-to-bash '%N:%i '",
        "ptrans zsh-to-bash --ps4 '+%N:%i ' '%~ '",
        "The script, file, line and call depth have counterparts in bash only while it traces commands.",
    ),
    "shell-identity": Page(
        "ptrans bash-to-zsh '\\s-\\v\\$ '",
        "ptrans bash-to-zsh 'bash-5.2\\$ '",
        "The shell's name and version become those of the new shell, so the text changes.",
    ),
    "no-counterpart": Page(
        _file("""'PROMPT="%~ "' 'SPROMPT="%r? "'"""),
        _file("""'PROMPT="%~ "'"""),
        "The target lacks the feature that this prompt or widget belongs to, such as spelling correction.",
    ),
    "untranslatable-code": Page(
        "ptrans zsh-to-bash '$((COLUMNS / 2.5)) '",
        "ptrans zsh-to-bash '$((COLUMNS * 2 / 5)) '",
        "The code uses something that the other shell lacks, such as floating point. That statement is left "
        "out, and what the rest would print on standard error is hidden.",
    ),
    "unreadable-statement": Page(
        _file("""'PROMPT="%~ "' '{ : } always { : }'"""),
        _file("""'PROMPT="%~ "'"""),
        "The shell parser cannot read this statement, so it is skipped. That is a loss only if the prompt needs it.",
    ),
    "needs-run": Page(
        _file("""'PROMPT="%~ "' 'eval "$(echo :)"'"""),
        _file("""'PROMPT="%~ "' 'eval "$(echo :)"'""", "ptrans migrate --run rc.zsh"),
        "Without --run nothing is executed, so the result of a command or a framework is not known. That is a "
        "loss only if the prompt needs something that was not found.",
    ),
    "fixed-value": Page(
        _file("""'PROMPT="$(uname) "'""", "ptrans migrate --run rc.zsh"),
        _file("""'PROMPT="$(uname) "'"""),
        "With --run, variables keep the values that they had on this machine. Without it, choices made "
        "while loading stay choices.",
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
    "unknown-escape": Page(
        "ptrans check --from zsh '%n %z '",
        "ptrans check --from zsh '%n %%z '",
        "zsh shows nothing for an escape that it does not know, and bash shows it with its backslash.",
    ),
    "unclosed": Page(
        "ptrans check '%(?.ok.failed %# '",
        "ptrans check '%(?.ok.failed) %# '",
        "The construct takes in the whole rest of the prompt.",
    ),
    "stray-close": Page(
        "ptrans check '\\u\\] '",
        "ptrans check '\\u '",
        "A closing mark without an opening one is ignored by zsh, and counted as a column by bash.",
    ),
    "ambiguous-separator": Page(
        "ptrans check '%(?e%F{red}xey) '",
        "ptrans check '%(?.%F{red}x%f.y) '",
        "zsh looks for the separator byte by byte, even inside a colour's name in a branch that it skips. It also ends "
        "a branch at a `)` that stands between two truncations: put `%<<` behind that one.",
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
    "wrong-dialect": Page(
        "ptrans check --from zsh '\\u@\\h '",
        "ptrans check --from zsh '%n@%m '",
        "Each shell shows the other's escapes as plain text.",
    ),
    "frozen-substitution": Page(
        "ptrans check 'PS1=\"\\w $(git branch --show-current) \"'",
        "ptrans check \"PS1='\\w \\$(git branch --show-current) '\"",
        "Double quotes expand it once, when the line is read, so the prompt shows that result for ever.",
    ),
    "subst-off": Page(
        _file("\"PROMPT='\\$(date) '\"", "ptrans check rc.zsh"),
        _file("'setopt prompt_subst' \"PROMPT='\\$(date) '\"", "ptrans check rc.zsh"),
        "zsh makes substitutions in a prompt only under PROMPT_SUBST. Without it, it shows the code.",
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
