import re
from pathlib import Path

from dialects.fish.emitting.words import quote
from dialects.plan.phrases import Phrases
from dialects.plan.profile import DropIn, Profile
from dialects.prompt.ir import Role

_STATEMENTS = (
    r"(?m)^[ \t]*(?:function[ \t]+(?:fish_\w+[ \t]*(?:$|[;#-])|\S+[ \t]+-)|set_color[ \t]|end[ \t]*$"
    r"|set[ \t]+(?:-[glUx]+|--(?:global|local|universal|export))[ \t]+\w+[ \t]+[^=\s])"
)
# Without the variable, a first start has Python read all manual pages. fish's own title is no part of a prompt.
_QUIET_START = "set -g FISH_UNIT_TESTS_RUNNING 1; set -g fish_greeting; function fish_title; end"
INSTALLED, TAKE_OVER = "conf.d/ptrans_prompt.fish", "_ptrans_take_over"
_DROP_IN = r"""status is-interactive; or return

# config.fish is read after this file. If it defines a prompt, this one is loaded again.
function _ptrans_take_over --on-event fish_prompt
    set -l file (status current-filename)
    if test (functions --details fish_prompt) != $file
        or not contains (functions --details fish_right_prompt) $file n/a
        source $file
        functions --query _ptrans_precmd; and _ptrans_precmd
    end
    functions --erase _ptrans_take_over
end
"""
_SURROUNDINGS = r"""set -l folder {}
set -p fish_function_path $folder/functions
for line in (test -r $folder/fish_variables && string replace -rf '^SETUVAR (--\S+ )*' '' <$folder/fish_variables)
    set -l pair (string split -m 1 : -- $line)
    string match -q '__fish_*' -- $pair[1]
    or set -g $pair[1] (string unescape -- $pair[2] | string split \x1e | string match -v \x1d)
end
for file in $folder/conf.d/*.fish; source $file; end"""


def _surroundings(file: Path) -> str:
    if file.parent.name == "functions":
        return f"set -p fish_function_path {quote(str(file.parent))}"
    return _SURROUNDINGS.format(quote(str(file.parent))) if file.name == "config.fish" else ""


def _as_function(name: str, text: str) -> str:
    prints = re.search(r"\b(?:echo|printf|string|date|pwd|prompt_\w+|fish_\w+_prompt)\b", text)
    is_file = re.search(r"\bfunction\s+fish_\w*prompt\b|\bsource\b", text)
    return f"function {name}; {text}\nend" if prints and not is_file else text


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
    prompt_files=("functions/fish_prompt.fish",),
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
    },
    bare_arguments=("--no-config", "--interactive", "--command"),
    system_files=("/etc/fish/config.fish",),
    snapshot_call="",
    register={},
    redraws=True,
    vi_keys="fish_vi_key_bindings",
    take_over="set -g fish_greeting; set -g fish_autosuggestion_enabled 0; fish_default_key_bindings",
    drop_in=DropIn(INSTALLED, _DROP_IN),
    surroundings=_surroundings,
    shapes_cursor=True,
    colours_input=True,
    as_function=_as_function,
    phrases=Phrases(
        quote=quote,
        assign="function {name}; printf %s {value}; end",
        export="set -gx {name} {value}",
        unexport="set -e {name}",
        source="source {file}",
        before_code=f"set -e XDG_CONFIG_HOME XDG_DATA_HOME XDG_CACHE_HOME; {_QUIET_START}",
        define_nothing="function {name}; end",
        after_code="",
        define_end="function _ptrans_end; printf '{text}'; return $argv[1]; end",
        end="_ptrans_end {status}",
    ),
)
