from dialects.plan.profile import Profile
from dialects.prompt.ir import Fact, Role, Settings


def _option_lines(settings: Settings, substitutes: bool) -> list[str]:
    lines = {"shopt -u promptvars": not settings.promptvars, f"PROMPT_DIRTRIM={settings.dirtrim}": settings.dirtrim}
    return [line for line, applies in lines.items() if applies]


PROFILE = Profile(
    variables={"PS1": Role.MAIN, "PS2": Role.CONTINUATION, "PS4": Role.TRACE, "PS0": Role.BEFORE_COMMAND},
    defaults={Role.MAIN: r"\s-\v\$ ", Role.CONTINUATION: "> ", Role.TRACE: "+ "},
    signs=r"\\(?:u(?![0-9a-fA-F]{4})|[hHwWjtTAd@!#][^a-z]|[hHwW]|\[|\]|D\{|\$(?![\w({]))",
    own_words=r"\bshopt |\b(?:PS0|PROMPT_COMMAND|PROMPT_DIRTRIM)\+?=",
    identity={Fact.SHELL_NAME: "bash", Fact.VERSION: "5.2", Fact.RELEASE: "5.2.0"},
    named_controls={"\t": "\t"},
    sign_in_results="",
    script_arguments=(),
    rc_name=".bashrc",
    rc_folder_variable="HOME",
    first_files=(),
    early_login_files=(),
    login_files=(".bash_profile", ".bash_login", ".profile"),
    login_reads_rc=False,
    rc_guard="if [[ $- == *i* && -r {file} ]]; then source {file}; fi",
    # sh reads .profile too, and may be a bash in POSIX mode.
    login_guard=(
        "case $-:${{BASH_VERSION-}} in *i*:?*) if [ -r {file} ] && ! shopt -qo posix; then . {file}; fi ;; esac"
    ),
    version_checks={r"BASH_VERSINFO.*>= 404 \)\) \|\| return": (4, 4)},
    taken_for_granted={},
    theme_signs="",
    file_names=r"bash|\.theme\.sh$|^\.profile$",
    start_arguments=("--rcfile", "{folder}/.bashrc", "-i"),
    start_environment={"BASH_SILENCE_DEPRECATION_WARNING": "1"},
    bare_arguments=("--norc", "+m", "-i", "-c"),
    system_files=("/etc/bash.bashrc",),
    snapshot_call='_ptrans_snapshot {file} "$(trap -p DEBUG)"',
    register={
        "PROMPT": "PROMPT_COMMAND+=${{PROMPT_COMMAND:+$'\\n'}}{name}",
        "COMMAND": "preexec_functions+=({name})",
        "STEP": "trap {name} DEBUG",
    },
    option_lines=_option_lines,
    redraws=True,
    vi_keys="set -o vi",
    take_over="set -o emacs",
)
