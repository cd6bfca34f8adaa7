"""What is reported about powerlevel10k's settings, and what recorded screens cannot hold: users, time and keys."""

import random
import subprocess

import pytest

import dialects
from dialects.reporting.diagnostics import Source
from tests.support import powerlevel10k as p10k
from translator.migration.migrating import migrate_setup
from translator.migration.setups import Setup
from translator.verification.stage import staged

BARE = (
    "POWERLEVEL9K_MODE=ascii POWERLEVEL9K_BACKGROUND= POWERLEVEL9K_RIGHT_PROMPT_ELEMENTS=()\n"
    "POWERLEVEL9K_WHITESPACE_BETWEEN_LEFT_SEGMENTS= POWERLEVEL9K_VISUAL_IDENTIFIER_EXPANSION=\n"
)


def translation(elements, settings="", target="bash"):
    text = f"{BARE}POWERLEVEL9K_LEFT_PROMPT_ELEMENTS=({elements})\n{settings}\n"
    return migrate_setup(Setup(Source(".p10k.zsh", text), "powerlevel10k"), target)


def shown(code, situations, **environment):
    """The text of the left side after each piece of bash code."""
    drawing = """_ptrans_out=; _ptrans_left_side; printf '%s\\n' "$_ptrans_out" | sed 's/\\x1b\\[[0-9;]*m//g'"""
    script = "\n".join((code, *(f"{situation}\n{drawing}" for situation in situations)))
    environment = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8", **environment}
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, env=environment, timeout=30)
    assert done.stderr == ""
    return [line.strip() for line in done.stdout.splitlines()]


@pytest.mark.parametrize(
    ("elements", "settings", "loss"),
    [
        ("dir battery wifi", "", "are not translated: battery, wifi"),
        ("dir aws", "POWERLEVEL9K_AWS_SHOW_ON_COMMAND=aws", "only while a certain command is typed"),
        ("dir", "POWERLEVEL9K_DIR_HYPERLINK=true", "DIR_HYPERLINK is not translated"),
        ("time", "POWERLEVEL9K_TIME_UPDATE_ON_COMMAND=true", "TIME_UPDATE_ON_COMMAND is not translated"),
        ("dir", "POWERLEVEL9K_OF_A_LATER_RELEASE=1", "OF_A_LATER_RELEASE is not translated"),
        ("vcs", "POWERLEVEL9K_VCS_BACKENDS=(git hg)", "not for hg"),
        ("vcs", "POWERLEVEL9K_VCS_CONTENT_EXPANSION='$VCS_STATUS_INDEX_SIZE'", "VCS_STATUS_INDEX_SIZE, which stays"),
        ("dir", "POWERLEVEL9K_DIR_CONTENT_EXPANSION='$P9K_SSH'", "P9K_SSH, which stays empty"),
        ("dir", "POWERLEVEL9K_DIR_PREFIX='%5>..>long text%>>'", "is not translated in the settings"),
        ("dir", "POWERLEVEL9K_DIR_CLASSES=('/a##' A '')", "never matches"),
        ("dir", "p10k-on-pre-prompt() { p10k display 1=hide }", "p10k-on-pre-prompt is not called"),
        ("own", "prompt_own() { p10k segment -f $(<colour) -t a }", "-f of `p10k segment` is worked out"),
        ("own", "prompt_own() { p10k segment -e -t $PWD }", "not expanded again"),
        ("own", "prompt_own() { _p9k_upglob a; p10k segment -t a }", "_p9k_upglob is a part of powerlevel10k"),
        ("own", "a() { echo %F{1}a }; prompt_own() { p10k segment -t $(a) }", "where a command prints them"),
        ("vi_mode newline dir", "", "only the left side of the last line"),
        (
            "time dir",
            "POWERLEVEL9K_TIME_BACKGROUND='#102030' POWERLEVEL9K_DIR_BACKGROUND=4 POWERLEVEL9K_DIR_PREFIX=%Bin",
            "zsh 5.9 may draw it black",
        ),
    ],
)
def test_what_could_change_the_screen_is_a_loss(elements, settings, loss):
    (found,) = (each for each in translation(elements, settings).diagnostics if each.is_loss)
    assert loss in found.message


def test_settings_without_effect_are_no_loss():
    settings = """
    POWERLEVEL9K_BATTERY_STAGES=abc POWERLEVEL9K_DIR_HYPERLINK=false POWERLEVEL9K_VCS_LOADING_FOREGROUND=3
    POWERLEVEL9K_INSTANT_PROMPT=quiet POWERLEVEL9K_DIR_MAX_LENGTH=80 POWERLEVEL9K_AWS_SHOW_ON_COMMAND=aws
    prompt_unused() { _p9k_upglob a }"""
    assert [each.message for each in translation("dir vcs", settings).diagnostics if each.is_loss] == []


def test_slips_are_pointed_out():
    found = translation("dir tiime", "POWERLEVEL9K_DIR_FORGROUND=3 POWERLEVEL9K_DIR_BACKGROUND=blu").diagnostics
    assert [each.message for each in found if each.code in ("bad-setting", "unknown-colour")] == [
        "powerlevel10k knows no colour blu",
        "DIR_FORGROUND may be a slip for DIR_FOREGROUND",
        "tiime may be a slip for time",
    ]


@pytest.mark.parametrize(
    ("settings", "texts"),
    [
        ("", ["", "3.00s", "59.50s", "01:15", "25:01:01"]),
        (
            "POWERLEVEL9K_COMMAND_EXECUTION_TIME_PRECISION=0 POWERLEVEL9K_COMMAND_EXECUTION_TIME_FORMAT='d h m s'",
            ["", "3s", "60s", "1m 15s", "1d 1h 1m 1s"],
        ),
    ],
)
def test_durations(settings, texts):
    code = translation("command_execution_time", settings).code
    assert shown(code, [f"_ptrans_duration={ms}" for ms in (2999, 3000, 59500, 74600, 90061000)]) == texts


def test_an_expansion_of_a_plain_icon_needs_no_code():
    settings = """POWERLEVEL9K_OK_ICON='\\u2714 '; POWERLEVEL9K_OK_ICON=${(g::)POWERLEVEL9K_OK_ICON}
    POWERLEVEL9K_VISUAL_IDENTIFIER_EXPANSION='${P9K_VISUAL_IDENTIFIER// }!'"""
    code = translation("status", settings).code
    assert shown(code, ["_ptrans_status=0"]) == ["✔!"]
    assert "_ptrans_expand" not in code


def test_the_folder_can_be_pasted_twice():
    code = translation("dir", "POWERLEVEL9K_DIR_CONTENT_EXPANSION='$P9K_CONTENT=$P9K_CONTENT'").code
    assert shown(code, ["cd /usr"]) == ["/usr=/usr"]


def test_the_context_has_a_state_for_each_kind_of_login():
    settings = (
        "DEFAULT_USER=ann POWERLEVEL9K_CONTEXT_REMOTE_TEMPLATE='%n on %M' POWERLEVEL9K_CONTEXT_ROOT_TEMPLATE=%m%#"
    )
    code = translation("context", settings).code + "_ptrans_host=box.example.org\n"
    logins = ["_ptrans_user=ann", "_ptrans_user=bob", "_ptrans_user=ann SSH_TTY=a", "SUDO_COMMAND=a"]
    assert shown(code, logins, EUID="1000") == ["", "bob@box", "ann on box.example.org", "ann@box"]
    assert shown(code, ["_ptrans_user=root"], EUID="0") == ["box#"]


@pytest.mark.parametrize("target", ["bash", "zsh", "fish"])
def test_a_finished_line_is_short_and_data_stays_text(target):
    settings = """POWERLEVEL9K_TRANSIENT_PROMPT=same-dir POWERLEVEL9K_PROMPT_ADD_NEWLINE=true
    POWERLEVEL9K_DIR_CONTENT_EXPANSION='%B${P9K_CONTENT:t}'"""
    name = "$(>RAN)`>RAN`%n\\u"
    with staged(()) as stage:
        (stage.home / name).mkdir()
        with stage.shell(target, translation("dir newline prompt_char", settings, target).code) as session:
            for line in ("cd $HOME/*RAN*", "true", "true"):
                session.process.send(f"\x05\x15{line}\r")
                session.wait(lambda: not session.process.read(0.2) and session.process.pty.is_editing)
            lines = [line.strip() for line in session.prompt().lines()]
        assert lines[-8:] == ["❯ cd $HOME/*RAN*", "", name, "❯ true", "❯ true", "", name, "❯ ¦"]
        assert not list(stage.root.rglob("RAN"))


def test_any_mixture_of_settings_gives_a_result():
    """Each is parsed by the target's reader before it is handed out."""
    chance = random.Random(22)
    files = (p10k.settings_file(name).read_text() for name in p10k.NAMES if name != "framed")
    lines = [
        line for text in files for line in text.splitlines() if line.startswith("POWER") and not line.endswith("(")
    ]
    names = sorted({line.partition("=")[0] for line in lines})
    odd = ["", "-1", "99999999999", "'%'", "'${'", "'%(?.'", "(a '' b)", "$'\\n'", "'\\'", "'(a|'", "'$(('", "'%F{'"]
    for target in dialects.NAMES * 3:
        settings = [*chance.sample(lines, 12), *(f"{name}={chance.choice(odd)}" for name in chance.sample(names, 4))]
        assert "powerlevel10k prompt" in translation("dir vcs status", "\n".join(settings), target).code
