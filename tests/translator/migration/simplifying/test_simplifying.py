"""A framework's code comes along in a shorter form, and draws the same."""

import pytest

from tests.support.real import PLAIN_SCENES
from translator.migration.selecting import variable_names as names
from translator.output import stored

SCENES = PLAIN_SCENES[:2] + PLAIN_SCENES[3:4]
HOOK = {"bash": "PROMPT_COMMAND=draw", "zsh": "precmd_functions=(draw)"}


@pytest.fixture
def carried(real, tmp_path):
    """What is left of a framework's `library` and of the user's `own` code, once it has drawn the same prompts."""

    def migrated(library, own, dialect="bash", run=False, hook=None):
        framework = tmp_path / "framework"
        (framework / "lib").mkdir(parents=True)
        (framework / f"oh-my-{dialect}.sh").touch()
        (framework / "lib" / "base.sh").write_text(library)
        text = f"source {framework}/lib/base.sh\n{own}\n{hook or HOOK[dialect]}\n"
        return str(stored.original_in(real.assert_migrates(dialect, text, tmp_path, run=run, scenes=SCENES)))

    return migrated


def test_wrappers_give_way_to_what_they_wrap(carried):
    left = carried(
        r"""
        fw_say() { local IFS=$' \t\n'; printf '%s\n' "$*"; }
        fw_put() { printf %s "$@"; }
        fw_has() { : about 'looks for a program'; type -t "${1?}" >/dev/null; }
        fw_lacks() { ! type -t "$1" >/dev/null; }
        """,
        """
        mine() { fw_put "$1"; }
        draw() {
          # the folder comes first
          PS1="$(fw_say "${PWD##*/}" '-n  x')$(fw_put "$(echo a)" b)$(mine c)"
          fw_has ls && PS1+=' ls'
          ! fw_lacks ls && ! fw_has no-such-program && PS1+=' only'
        }
        """,
    )
    assert "fw_" not in left
    assert "mine" in left
    assert "# the folder comes first" in left


def test_an_argument_is_expanded_once_and_before_the_body_runs(carried):
    carried(
        r"""
        fw_twice() { out+="$1$1"; }
        fw_count() { echo "$#:$*"; }
        fw_swap() { left=new; out+="$1"; }
        fw_hide() { local left=inner; out+="$1$left"; }
        fw_all() { left=${PWD##*/}; fw_twice "$((n += 1))"; fw_swap "$left"; fw_hide "$left"; out+=$left; }
        """,
        """draw() { out= n=0 spaced=' a  b '; fw_all; PS1="$out $(fw_count $spaced) "; }""",
    )


def test_return_still_leaves_only_its_own_function(carried):
    carried(
        """
        fw_early() { [[ $PWD == / ]] && return 3; out+=deep; }
        fw_last() { [[ $PWD == /usr ]] && return 4; out+=-other; }
        fw_all() { fw_early; out+=$?; fw_last; }
        """,
        """draw() { out=; fw_all; PS1="$out$? "; }""",
    )


@pytest.mark.parametrize("dialect", ["bash", "zsh"])
def test_settings_are_decided(carried, dialect):
    left = carried(
        r"""
        FW_KIND_TOP=top FW_KIND_DEEP=deep FW_PREFIX= FW_TOP_CHAR='^ *' FW_SEPARATOR='|' FW_STYLE=long
        FW_COLOR=$'\e[31m'
        fw_where() {
          local style=${FW_THEME_STYLE:-${FW_STYLE:-short}}
          case $style in
            short) echo brief; return ;;
            long) kind=$FW_KIND_DEEP ;;
          esac
          [[ $PWD == / ]] && kind=$FW_KIND_TOP
          if [[ $kind == $FW_KIND_TOP && -z ${FW_HIDE_TOP-} ]]; then
            echo "$FW_PREFIX$FW_SEPARATOR${FW_TOP_CHAR?}$FW_SEPARATOR"
          else
            echo "${FW_COLOR:+c}${#FW_SEPARATOR}$kind${SSH_TTY:+remote}"
          fi
          [[ $PWD == /nowhere ]] && echo "$FW_COLOR"
        }
        """,
        """draw() { PS1="$(fw_where) "; }""",
        dialect,
    )
    assert not [name for name in ("brief", "_STYLE", "FW_KIND", "FW_PREFIX", "FW_TOP_CHAR", "FW_HIDE") if name in left]
    assert all(name in left for name in ("FW_SEPARATOR=", "FW_COLOR=", "SSH_TTY"))


@pytest.mark.parametrize(
    "change",
    [
        "mode=new",
        "fw_set mode",
        "eval 'mode=new'",
        "read -r mode <<<new",
        ': "${blank:=new}"; mode=$blank',
        "for mode in new; do :; done",
        "unset mode",
        "fw_${step}",
    ],
)
def test_a_value_is_forgotten_however_it_is_changed(carried, change):
    carried(
        f"""
        mode=old blank= step=change
        fw_set() {{ printf -v "$1" new; }}
        fw_change() {{ mode=new; }}
        fw_all() {{
          out=$mode; mode=old
          if [[ $PWD == /usr ]]; then {change}; fi
          out+=" $mode"
        }}
        """,
        """draw() { fw_all; PS1="$out "; }""",
    )


def test_a_value_is_forgotten_when_functions_call_each_other(carried):
    carried(
        """
        fw_step_down() { (( depth += 1 )); "fw_step_$1" down; }
        fw_step_end() { [[ $PWD == / ]] && mode=new; }
        fw_all() {
          local next
          mode=old depth=0; next=down; "fw_step_$next" end; out=$mode
          mode=old; fw_step_down end; out+=$mode
        }
        """,
        """draw() { fw_all; PS1="$out $mode $depth "; }""",
    )


def test_values_follow_loops_and_subshells(carried):
    carried(
        """
        fw_all() {
          local seen=no inner=outside item
          for item in $PWD b; do out+=$seen; seen=yes; [[ $item == / ]] && break; seen=again; done
          out+=$seen$(inner=inside; echo $inner)$inner
          (inner=inside)
          [[ $PWD == / ]] || inner=deep
          out+=$inner
        }
        """,
        """draw() { out=; fw_all; PS1="$out "; }""",
    )


def test_a_function_that_is_given_names_is_specialised(carried):
    left = carried(
        """
        FW_DIR_PREFIX='<' FW_USER_PREFIX='['
        fw_wrap() {
          local prefix=${3%%:*}_PREFIX
          prefix=${!prefix-}
          printf -v "$1" '%s' "$prefix$2"
        }
        fw_dir() { fw_wrap dir "$PWD" FW_DIR:old; }
        fw_user() { fw_wrap who "$UID" FW_USER:old; }
        """,
        """draw() { fw_dir; fw_user; PS1="$dir$who "; }""",
    )
    assert "fw_wrap" not in left
    assert "_PREFIX" not in left


def test_what_a_string_names_is_kept(carried):
    left = carried(
        r"""
        FW_MARK=+
        fw_tail() { printf %s "${PWD##*/}"; }
        fw_all() { out="$(fw_tail)$FW_MARK"'$(fw_tail)$FW_MARK'; }
        """,
        """draw() { fw_all; PS1="$out "; }""",
    )
    assert "FW_MARK=+" in left


@pytest.mark.parametrize("run", [False, True])
def test_a_frameworks_dispatcher_goes(carried, run):
    left = carried(
        """
        fw_pending=()
        fw_status() { return "$1"; }
        fw_sync() { for at in "${!fw_pending[@]}"; do printf -v "${fw_pending[at]}" x; fw_pending[at]=; done; }
        fw_hooks() { local saved=$? last=$_; fw_status "$saved" "$last"; fw_sync; fw_status "$saved"; draw; }
        """,
        """PS1=unseen\ndraw() { PS1="$? "; }""",
        run=run,
        hook="PROMPT_COMMAND=fw_hooks",
    )
    assert "fw_" not in left
    assert "unseen" not in left


def test_choices_at_load_time_go_with_the_values_that_they_set(carried):
    left = carried(
        "",
        """
        case $TERM in dumb) shade=unseen ;; esac
        if [[ $UID == 0 ]]; then shade=root; else shade=user; fi
        if [[ -n $wanted ]]; then PS1='unseen '; else export PS1="unseen $(uname)"; fi
        sign=first; [[ $TERM == dumb ]] && sign=second
        case $UID in 0) lead=$sign ;; *) lead=$sign$wanted ;; esac
        sign=third
        unset wanted
        PS1="$shade $lead $sign "
        """,
        hook=":",
    )
    assert "unseen" not in left
    assert "unset" not in left


def test_reading_a_file_is_no_reason_to_keep_a_function(carried):
    own = """peek() { local line; read -r line </etc/passwd; }\ndraw() { peek; PS1="$PWD "; }"""
    assert "peek" not in carried("", own)


def test_a_prompt_that_a_hook_may_leave_is_kept(carried):
    assert "first" in carried("", """PS1='first '\ndraw() { [[ $PWD == / ]] || return; PS1='top '; }""")


def test_shorter_forms_keep_the_status(carried):
    carried(
        """
        fw_mark() { if [[ $PWD == / ]]; then out+=top; fi; }
        fw_fails() { local text; text=$(exit 3); }
        fw_kind() {
          if [[ $PWD == / ]]; then out+=a; elif [[ $PWD == /usr ]]; then out+=b; else out+=c; fi
          out+=d; out+=$out
        }
        """,
        """draw() { out=; fw_mark; out+=$?; fw_fails; out+=$?; fw_kind; PS1="$out "; }""",
    )


def test_a_default_comes_first_only_where_nothing_sees_it(carried):
    left = carried(
        """
        fw_all() {
          if [[ $PWD == / ]]; then kind=top; else kind=deep; fi
          if [[ $last == deep ]]; then last=again; else last=deep; fi
          if [[ $PWD == /usr ]]; then trail=$trail.; else trail=:; fi
          [[ -z $kind ]] && kind=never
        }
        """,
        """draw() { fw_all; PS1="$kind $last $trail "; }""",
    )
    assert "never" not in left
    assert left.count("else") == 2


def test_a_list_inside_a_list_keeps_its_braces(carried):
    carried(
        """
        FW_ON=yes
        fw_either() { [[ $PWD == / ]] || out+=b; }
        fw_all() { [[ $PWD == /usr ]] && fw_either; [[ $FW_ON ]] && { echo a && echo b; } | tr ab cd; }
        """,
        """draw() { out=; [[ $PWD == /usr ]] && { [[ $out ]] || out=a; }; PS1="$out$(fw_all; echo $out) "; }""",
    )


def test_errors_in_substitutions_stay_silenced(carried):
    carried(
        """
        fw_list() { out+=$(ls /no-such-folder); }
        fw_all() { fw_list 2>/dev/null; out+=a; }
        """,
        """draw() { { out=$(ls /no-such-folder); } 2>/dev/null; fw_all; PS1="$out "; }""",
    )


def test_redirections_do_not_meet_on_one_command(carried):
    carried(
        """
        fw_quiet() { echo "$1" >/dev/null; }
        fw_aside() { echo "$1" >&3; }
        fw_all() { fw_quiet a | cat; { echo b >/dev/null; } | cat; { fw_aside c >/dev/stdout; } 3>/dev/null; echo d; }
        """,
        """draw() { PS1="$(fw_all) "; }""",
        "zsh",
    )


def test_the_users_own_functions_keep_their_shape(carried):
    left = carried(
        "",
        """
        MARK='>' LEAD=
        say() { printf %s "$1"; }
        draw() { local gap=' '; if [[ $PWD == / ]]; then gap=; fi; PS1="$LEAD$(say "$MARK")$gap"; }
        """,
    )
    assert all(piece in left for piece in ("say", "MARK=", "LEAD=", "if [["))


@pytest.mark.quick
@pytest.mark.parametrize(
    ("name", "is_unset"),
    [
        ("HG_THEME_PROMPT_DIRTY", True),
        ("SCM_SHOW_TAGS", True),
        ("SCM_BRANCH", False),
        ("SCM_CHAR", False),
        ("VIRTUAL_ENV_PROMPT", False),
        ("CONDA_PROMPT_MODIFIER", False),
        ("BAT_THEME", False),
        ("DEPLOY_COLOR", False),
    ],
)
def test_only_a_frameworks_settings_are_taken_for_unset(name, is_unset):
    assigned = ("SCM_CHAR", "SCM_NONE", "VIRTUAL_ENV_DISABLE_PROMPT", "VIRTUAL_X", "CONDA_A", "CONDA_B")
    assert names.unset_settings(assigned)(name) is is_unset
