from dialects.plan.phrases import Phrases
from dialects.plan.profile import Profile
from dialects.prompt.ir import Role
from dialects.tcsh.code.quoting import quote

_GUARD = "if ($?prompt && -r {file}) source {file}"
_STATEMENTS = (
    r"(?m)(?:^|[;)])[ \t]*(?:set[ \t]+(?:\w+[ \t]+)*(?:r?prompt[23]?|promptchars)[ \t]*=|setenv[ \t]+\w+[ \t]"
    r"|alias[ \t]+(?:pre|cwd|post)cmd[ \t]|(?:endif|endsw)[ \t]*$)"
)

PROFILE = Profile(
    variables={"prompt": Role.MAIN, "rprompt": Role.RIGHT, "prompt2": Role.CONTINUATION, "prompt3": Role.CORRECTION},
    defaults={Role.MAIN: "%# ", Role.CONTINUATION: "%R? ", Role.CORRECTION: "CORRECT>%R (y|n|e|a)? "},
    signs="(?!)",  # zsh has the same escapes, and a bare prompt with them is taken for zsh's
    own_words=_STATEMENTS,
    statements=_STATEMENTS,
    identity={},
    named_controls={},
    sign_in_results="",
    script_arguments=("-f",),
    rc_name=".tcshrc",
    other_rc_names=(".cshrc",),
    rc_folder_variable="HOME",
    first_files=(),
    early_login_files=(),
    login_files=(".login",),
    login_reads_rc=True,
    rc_guard=_GUARD,
    login_guard=_GUARD,
    version_checks={},
    taken_for_granted={},
    theme_signs="",
    file_names=r"csh|^\.login$",
    start_arguments=("-i",),
    start_environment={"HOME": "{folder}"},  # nothing else tells it where its rc file is
    bare_arguments=("-f", "-i", "-c"),
    system_files=("/etc/csh.cshrc",),
    snapshot_call="",
    register={},
    take_over="unset correct savehist savedirs autologout; set noding; bindkey -e",
    phrases=Phrases(
        quote=quote,
        assign="set {name} = {value}",
        export="setenv {name} {value}",
        unexport="unsetenv {name}",
        source="source {file}",
        job="eval 'sleep 600 &';",  # a bare & would take the commands before it along
        before_code="set home = {value}; cd",
        after_code="set echo_style = both",
        define_end="""alias _ptrans_end 'echo -n "{text}"; set status = \\!:1'""",
        end="_ptrans_end {status}",
    ),
)
