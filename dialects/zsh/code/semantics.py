import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.builtins import Manner
from dialects.code.rules.table import COMMON, names_in
from dialects.code.writing.agreement import ANY, Builtins
from dialects.plan.semantics import Semantics, Switched
from dialects.zsh.code import tables
from dialects.zsh.code.known import KNOWN
from dialects.zsh.code.word_reader import Words

_BUILTINS = Builtins(
    names=frozenset(
        """. : [ alias autoload bg bindkey break builtin bye cd chdir command compadd compcall compctl compset continue
        dirs disable disown echo echotc echoti emulate enable eval exec exit false fc fg functions getln getopts hash
        history is-at-least jobs kill limit log logout noglob pcre_compile pcre_match popd print printf private pushd
        pushln pwd r read regexp-replace rehash return sched set setopt shift source strftime suspend syserror sysopen
        sysread syswrite test times trap true ttyctl type ulimit umask unalias unfunction unhash unlimit unset unsetopt
        vared wait whence where which zcompile zformat zle zmodload zparseopts zpty zregexparse zselect zstat zstyle
        zsystem""".split()
    ),
    harmless={
        **dict.fromkeys("autoload compctl compdef compinit rehash ttyctl unalias zcompile".split(), ANY),
        **dict.fromkeys(("add-zsh-hook", "colors", "zrecompile"), ANY),
        "alias": r".*=.*",
        "bindkey": r"(?!-\w*[lL]).+",
        "fc": r"-[AIRW]+( .*)?",
        "unsetopt": ".+",
        "zle": ANY,
        "zmodload": r"(?!-\w*[eL]).+",
    },
    manners={
        **dict.fromkeys(("printf", "print", "return", "shift"), Manner.CALCULATES),
        **dict.fromkeys(("type", "where", "which"), Manner.SAYS_NOT_FOUND),
        "echo": Manner.READS_BACKSLASHES,
        "hash": Manner.FINDS_BUILTINS,
        "kill": Manner.OLDER_SIGNAL_NAMES,
        "umask": Manner.SHORT_MASK,
    },
)
_ARRAYS = ("argv", "dirstack", "jobdirs", "jobstates", "jobtexts", "path", "pipestatus", "signals")
_TABLES = ("aliases", "builtins", "commands", "functions", "parameters")
_UNMATCHED = "|".join(
    """BUFFER CURSOR EPOCHREALTIME ERRNO LBUFFER MBEGIN MEND PREBUFFER RBUFFER TTYIDLE VENDOR WIDGET ZLE_STATE
    ZSH_ARGZERO ZSH_EVAL_CONTEXT ZSH_PATCHLEVEL ZSH_SCRIPT aliases builtins cdpath commands epochtime errnos fpath
    funcfiletrace funcsourcetrace funcstack functions functions_source functrace galiases histchars history historywords
    jobdirs jobstates jobtexts keymaps mailpath manpath mapfile mbegin mend module_path modules nameddirs options
    parameters reswords saliases sysparams termcap userdirs usergroups widgets zsh_eval_context
    zsh_scheduled_events""".split()
)


def _switched_by(command: str, arguments: str) -> list[Switched]:
    line = f"{command} {arguments}".lower().replace("_", "")
    signs = {
        Switched.EXTENDED_PATTERNS: re.match(r"(?s)(setopt|emulate) .*(?<!no)extendedglob", line),
        Switched.NAMED_FOLDERS: command == "hash" and "-d" in arguments,
        Switched.NO_SUBSTITUTION: re.match(r"(setopt .*no|unsetopt .*)promptsubst", line),
    }
    return [switched for switched, is_there in signs.items() if is_there]


def _meaning(node: code.Code) -> code.Code:
    match node:
        case code.Literal(quoted=False):
            return replace(node, has_bare_groups=True)
        case code.Declare() if "F" in node.options:  # in the tree, -F lists functions
            return replace(node, options=node.options.replace("F", "E"))
    return node


SEMANTICS = Semantics(
    meaning=_meaning,
    known=names_in(COMMON, KNOWN),
    special=(*_ARRAYS, *_TABLES, "0", "ARGC", "CPUTYPE", "EGID", "GID", "LOGNAME", "MACHTYPE", "TTY"),
    special_arrays=_ARRAYS,
    special_tables=_TABLES,
    notation=Words.notation,
    builtins=_BUILTINS,
    switched_by=_switched_by,
    user_variables=("USER", "USERNAME"),
    status_variables=("?", "status"),
    host_variable="HOST",
    constants={
        "0": "zsh",
        "ZSH_VERSION": "5.9",
        "ZSH_NAME": "zsh",
        "BASH_VERSION": "",
        "KEYMAP": "main",
        "ZSH_SUBSHELL": "0",
    },
    unmatched=_UNMATCHED,
    arrays=("match", "psvar", "reply", "mbegin", "mend"),
    tables=("hook_com", "user_data"),
    module_tables=tables.MODULES,
    usual_tables=tables.USUAL,
)
