"""The vcs_info that is written for a set of styles, beside the real one."""

import pytest

from tests.support.repositories import EVERYWHERE, make_repositories, scenes
from translator.migration.migrating import migrate

FEW = scenes("staged", "stashed", "rebasing", "outside")
BUSY = scenes("merging", "rebasing", "applying", "mailing", "picking", "between-picks", "staged")


@pytest.fixture(scope="module", autouse=True)
def repositories(real):
    make_repositories(real.stage)


def rc_with(styles):
    hook = "" if "precmd" in styles else "precmd() { vcs_info }"
    prompt = "PROMPT='${vcs_info_msg_0_} $vcs_info_msg_1_> '"
    return f"autoload -Uz vcs_info\nsetopt prompt_subst\n{styles}\n{hook}\n{prompt}\n"


def migrated(folder, styles):
    (folder / "rc").write_text(rc_with(styles))
    return migrate(folder / "rc", "zsh")


EVERY_FIELD = """
zstyle ':vcs_info:*' check-for-changes true
zstyle ':vcs_info:*' get-revision yes
zstyle ':vcs_info:*' formats never
zstyle ':vcs_info:git:*' formats '%s %F{red}%b%f %r/%S %c%u%m' '%6.2b|%-6s|%7.7i'
zstyle ':vcs_info:git:*' actionformats '%b|%a %c%u' '%s'
zstyle ':vcs_info:*' nvcsformats '%~'
zstyle ':vcs_info:*' stagedstr '%B+%b'
zstyle ':vcs_info:git*+set-message:*' hooks extra
+vi-extra() { hook_com[misc]="<$1>" }
"""
CASES = {
    "no styles": ("", FEW),
    "conditionals": (
        """
zstyle ':vcs_info:*' check-for-changes on
zstyle ':vcs_info:*' stagedstr 2
zstyle ':vcs_info:*' formats '%2(c.staged %(a/calm/busy/).%%n%))%(2c:+:-)' '%(?.a.b)%1(x.c.d)'
""",
        FEW,
    ),
    "usual patches": ("zstyle ':vcs_info:*' actionformats '%m'", BUSY),
    "counted patches": (
        """
zstyle ':vcs_info:*' actionformats '%a %m'
zstyle ':vcs_info:*' patch-format '%n+%c=%a %u %.7p'
zstyle ':vcs_info:*' get-unapplied true
""",
        BUSY,
    ),
    "patch hooks": (
        """
zstyle ':vcs_info:*' actionformats '%m'
zstyle ':vcs_info:*' patch-format '%p/%u'
zstyle ':vcs_info:*+gen-applied-string:*' hooks subject
zstyle ':vcs_info:*+gen-unapplied-string:*' hooks rest
zstyle ':vcs_info:*+set-patch-format:*' hooks alone
+vi-subject() { hook_com[applied-string]=${1#* }; ret=1 }
+vi-rest() { hook_com[unapplied-string]="$# left"; ret=1 }
+vi-alone() { (( hook_com[all-n] == 1 )) && { hook_com[patch-replace]=only; ret=1 }; return 0 }
""",
        scenes("merging", "rebasing", "picking"),
    ),
    "hooks that leave": (
        """
zstyle ':vcs_info:*' formats %b
zstyle ':vcs_info:*' nvcsformats none
zstyle ':vcs_info:*+start-up:*' hooks keep
zstyle ':vcs_info:git+pre-get-data:*' hooks off
zstyle ':vcs_info:*+no-vcs:*' hooks count
+vi-keep() { [[ $PWD == */stashed ]] && ret=1; return 0 }
+vi-off() { [[ ${vcs_comm[basedir]} == */rebasing ]] && ret=2; return 0 }
+vi-count() { psvar[1]=$vcs }
RPROMPT=%v
""",
        FEW,
    ),
    "hooks that change": (
        """
zstyle ':vcs_info:*' check-for-staged-changes true
zstyle ':vcs_info:*' formats '%b%c%u%m' second
zstyle ':vcs_info:*+post-backend:*' hooks calm
zstyle ':vcs_info:*+set-message:*' hooks missing own fails never
vcs_info_hookadd set-message first
+vi-calm() { hook_com[action]=; hook_com[unstaged]=1; user_data[seen]=${hook_com[staged]} }
+vi-first() { hook_com[branch]="${hook_com[branch_orig]}@$rrn" }
+vi-own() { if (( $1 )); then hook_com[message]="$2:${user_data[seen]}"; ret=1; fi }
+vi-fails() { false }
+vi-never() { hook_com[misc]=never }
""".replace("vcs_info_hookadd", "autoload -Uz vcs_info_hookadd; vcs_info_hookadd"),
        FEW,
    ),
    "a hook that computes keys": (
        """
zstyle ':vcs_info:*' formats '%b %r'
zstyle ':vcs_info:*+set-message:*' hooks wrap
+vi-wrap() { local key; for key in branch base-name; do hook_com[$key]="<${hook_com[$key]}>"; done }
""",
        FEW,
    ),
    "set in a hook": (
        """
tail='%F{blue}%r%f'
zstyle ':vcs_info:*:own:*' actionformats "%a $tail"
tail=changed
precmd() {
  if [[ -e new ]]; then shape="%b?"; else shape="%b!"; fi
  zstyle ':vcs_info:*:own:*' formats "$shape ${PWD:t}"
  if [[ -e c ]]; then zstyle ':vcs_info:git:own:*' formats %r; else zstyle -d ':vcs_info:git:own:*' formats; fi
  vcs_info own
}
""",
        FEW,
    ),
    "set under a condition": (
        """
zstyle ':vcs_info:*' formats 'first %b'
[[ -d /usr ]] && zstyle ':vcs_info:*' formats "second %b%c $(echo made)"
[[ -d /nowhere ]] && zstyle ':vcs_info:*' formats 'third %b'
wanted=$(echo true)
zstyle ':vcs_info:*' check-for-changes $wanted
set_up() { local colour=red format=%a; format+='|%b'; zstyle ':vcs_info:*' actionformats "%F{$colour}$format%f" }
set_up
""",
        FEW,
    ),
    "for some places": (
        """
zstyle ':vcs_info:*' formats '%b'
zstyle ':vcs_info:git:*:sta(g|x)ed' formats 'special %b'
zstyle ':vcs_info:*' disable-patterns '*/rebasing(|/*)' "$HOME/nowhere"
zstyle ':vcs_info:*' nvcsformats off
zstyle ':vcs_info:git:*' command $(command -v git)
""",
        FEW,
    ),
    "names that vcs_info uses too": (
        """
branch='%F{red}' staged=S! dir=mine
zstyle ':vcs_info:*' check-for-changes true
zstyle ':vcs_info:*' stagedstr $staged
zstyle ':vcs_info:*' formats "$branch%b%f%c%m"
zstyle ':vcs_info:*+set-message:*' hooks own
+vi-own() { action=set; hook_com[misc]=$dir }
RPROMPT='$action'
""",
        FEW,
    ),
    "asked at each prompt": (
        """
zstyle ':vcs_info:*' formats '%b%c%u'
zstyle ':vcs_info:*' disable-patterns "${(b)HOME}/states/rebasing(|/*)"
wanted() { [[ -e c ]] }
zstyle -e ':vcs_info:git:*' check-for-changes 'wanted && reply=(true) || reply=(false)'
""",
        FEW,
    ),
    "set by a function and a loop": (
        """
style() { local where=":vcs_info:$1:*"; zstyle $where formats "%F{$2}%b%f%c%u" }
style git magenta
style '*' blue
for kind in staged unstaged; do zstyle ':vcs_info:git:*' ${kind}str " $kind"; done
for system in git hg; do zstyle ":vcs_info:$system:*" check-for-changes true; done
zstyle ':vcs_info:*' enable git
""",
        FEW,
    ),
    "turned off": ("zstyle ':vcs_info:*' disable git\nzstyle ':vcs_info:*' nvcsformats a b c", FEW[:1]),
}


@pytest.mark.parametrize(("run", "places"), [(False, EVERYWHERE), (True, FEW)])
def test_every_field(real, home, tmp_path, run, places):
    real.assert_migrates("zsh", rc_with(EVERY_FIELD), tmp_path, run=run, scenes=places)


@pytest.mark.parametrize("name", CASES)
def test_styles(real, tmp_path, name):
    styles, places = CASES[name]
    real.assert_migrates("zsh", rc_with(styles), tmp_path, scenes=places)


@pytest.mark.parametrize(
    ("styles", "told"),
    [
        ("zstyle ':vcs_info:*' use-quilt true", "use-quilt"),
        ("zstyle ':vcs_info:*' enable git hg", "not hg"),
        ("zstyle ':vcs_info:svn:*' formats %b", "not svn"),
        ("zstyle -e ':vcs_info:*' formats 'reply=($RANDOM)'", "worked out at prompt time"),
        ("precmd() { f+=%b; zstyle ':vcs_info:*' formats $f; vcs_info }", "stay unfilled"),
        ("zstyle ':vcs_info:*' hooks a; +vi-a() { hook_com[misc]=$backend_misc[patches] }", "backend_misc"),
    ],
)
def test_what_is_left_out_is_a_loss(tmp_path, styles, told):
    assert [told in found.message for found in migrated(tmp_path, styles).diagnostics if found.is_loss] == [True]


def test_a_branch_alone_brings_nothing_else(tmp_path):
    code, _, original = migrated(tmp_path, "zstyle ':vcs_info:*' formats '(%b%m)'").code.partition("# The original")
    assert not any(word in code for word in ("zstyle", "hook_com", "diff", "show-toplevel", "applied"))
    assert "zstyle ':vcs_info:*' formats '(%b%m)'" in original
    assert "rev-parse" not in original
