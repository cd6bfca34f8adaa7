from dialects.fish.emitting.words import quote
from dialects.plan.phrases import Phrases
from dialects.plan.profile import Profile
from dialects.prompt.ir import Role

_STATEMENTS = (
    r"(?m)^[ \t]*(?:function[ \t]+(?:fish_\w+[ \t]*(?:$|[;#-])|\S+[ \t]+-)|set_color[ \t]|end[ \t]*$"
    r"|set[ \t]+(?:-[glUx]+|--(?:global|local|universal|export))[ \t]+\w+[ \t]+[^=\s])"
)
# Without the variable, a first start has Python read all manual pages. fish's own title is no part of a prompt.
_QUIET_START = "set -g FISH_UNIT_TESTS_RUNNING 1; set -g fish_greeting; function fish_title; end"

PROFILE = Profile(
    variables={"fish_prompt": Role.MAIN, "fish_right_prompt": Role.RIGHT},
    defaults={},
    signs=r"\bset_color\b|\bprompt_(?:pwd|hostname|login)\b",
    own_words=_STATEMENTS,
    statements=_STATEMENTS,
    identity={},
    named_controls={},
    sign_in_results="",
    script_arguments=("--no-config",),
    rc_name="config.fish",
    rc_folder_variable="XDG_CONFIG_HOME",
    rc_folder_default=".config",
    rc_subfolder="fish",
    first_files=(),
    early_login_files=(),
    login_files=(),
    login_reads_rc=True,
    rc_guard="",
    login_guard="",
    version_checks={},
    taken_for_granted={},
    theme_signs="",
    file_names=r"\bfish\b|\.fishrc$",
    start_arguments=("--private", "--interactive", "--init-command", "source {folder}/config.fish"),
    start_environment={
        "XDG_CONFIG_HOME": "{folder}",
        "XDG_DATA_HOME": "{folder}/data",
        "XDG_CACHE_HOME": "{folder}/cache",
        "fish_features": "no-query-term",  # fish 4 would wait for the terminal to answer
    },
    bare_arguments=("--no-config", "--interactive", "--command"),
    system_files=("/etc/fish/config.fish",),
    snapshot_call="",
    register={},
    take_over="set -g fish_greeting; set -g fish_autosuggestion_enabled 0; fish_default_key_bindings",
    colours_input=True,
    phrases=Phrases(
        quote=quote,
        assign="function {name}; printf %s {value}; end",
        export="set -gx {name} {value}",
        unexport="set -e {name}",
        source="source {file}",
        before_code=f"set -e XDG_CONFIG_HOME XDG_DATA_HOME XDG_CACHE_HOME; {_QUIET_START}",
        after_code="",
        define_end="function _ptrans_end; printf '{text}'; return $argv[1]; end",
        end="_ptrans_end {status}",
    ),
)
