"""What is said about faulty settings, and about those that are not translated."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialects.starship import grammar, regexes
from tests.support.starship import translation
from tools.lengths import lines_of_code
from translator import InputError
from translator.output import stored

SHORT = 'format = "$directory$git_branch$character"\n'


def report(settings, shell="zsh", old_shell=""):
    found = translation(settings, shell, old_shell).diagnostics
    return [(each.code, each.span.line, each.message) for each in found]


@pytest.mark.parametrize(
    ("settings", "code", "line", "words"),
    [
        ("[directory]\n# style = 1\ntruncation_lenght = 2", "bad-setting", 4, "did you mean truncation_length?"),
        ("[directroy]\nstyle = 'red'", "bad-setting", 2, "did you mean directory?"),
        ("directory.read_only = '''\nstyle = 1'''\ndirectory.style = 1", "bad-setting", 4, "the wrong type"),
        ("[rust]\nsimbol = 'r'", "bad-setting", 3, "[rust] has no option simbol"),
        ("[git_branch]\n\nsymbol = '$ '", "bad-setting", 4, "breaks off at '$ '"),
        ("[directory]\nstyle = 'bold grean'", "unknown-colour", 3, "grean is no colour"),
        ("right_format = '$custom'\n[custom.a]\ncommand = 'starship module os'", "no-counterpart", 4, "runs starship"),
        ("palette = 'sea'", "bad-setting", 2, "there is no palette sea"),
        ("right_format = '$tiem'", "bad-setting", 2, "there is no module tiem"),
        ("right_format = '$pulumi$azure$direnv'\n[direnv]\ndisabled = false", "module-left-out", 1, ": pulumi, direnv"),
        ("right_format = '$time'\n[time]\ndisabled = false\ntime_format = '%.3f'", "no-counterpart", 5, "%.3f"),
        ("[directory]\nsubstitutions = [{from = 'a+?', to = '', regex = true}]", "no-counterpart", 3, "+?"),
    ],
)
def test_a_fault_is_reported_with_its_line(settings, code, line, words):
    ((found, place, message),) = (each for each in report(SHORT + settings) if each[0] != "near-twin")
    assert (found, place) == (code, line) and words in message


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("add_newline = true\n[directory\n", "starship.toml:2: this is not valid TOML"),
        ("\n\nformat = '[$directory](red'", "starship.toml:3: format is no format string"),
        (f"format = '{'(' * 5000}{')' * 5000}'", "nests deeper"),
    ],
)
def test_settings_that_give_no_prompt_are_refused(settings, words):
    with pytest.raises(InputError, match=words):
        translation(settings, "bash")


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_the_defaults_lose_only_the_modules_that_are_listed(shell):
    losses = [each.code for each in translation("", shell).diagnostics if each.is_loss]
    assert losses == ["module-left-out"]


def test_another_shell_shows_its_own_name():
    settings = "format = '$shell'\n[shell]\ndisabled = false"
    assert report(settings, "bash", "zsh")[0][0] == "shell-identity"
    assert report(settings, "bash") == [] and "bsh" in translation(settings, "bash").code


def test_only_what_the_settings_reach_comes_along():
    code = translation(SHORT, "bash").code
    assert "_ptrans_draw_git_branch() {" in code and "_ptrans_version_of" not in code
    assert lines_of_code(code) < 100


def test_only_settings_that_are_used_are_stored():
    settings = """# secret
    format = "$directory$rust${custom.on}$time"
    directory.substitutions = { "a b" = "\\"" }  # secret
    custom = { on = { when = true, command = "echo" }, off = { command = "secret" } }
    rust = { disabled = true, symbol = "secret" }
    golang.symbol = "secret"
    """
    code = translation(settings, "bash").code
    assert "secret" not in code and translation(stored.original_in(code), "bash").code == code


def test_tcsh_gets_the_nearest_prompt():
    result = translation(SHORT, "tcsh")
    assert "set prompt" in result.code and "❯" in result.code
    assert any(each.is_loss and "git_branch" in each.message for each in result.diagnostics)


@pytest.mark.quick
def test_a_regular_expression_keeps_its_groups():
    regex = regexes.portable(r"(?:a|b)\d(?P<rest>[\w\-.]+)")
    assert regex.pattern == "((a|b)[0-9]([[:alnum:]_.-]+))"
    assert regex.replacement("$rest and $$") == '"$_ptrans_found3 and \\$"'


@pytest.mark.quick
@given(st.text("[]()$\\{}a :", max_size=12))
def test_any_text_is_a_format_or_a_clear_error(text):
    grammar.parse_style(text)
    try:
        elements = grammar.parse_format(text)
    except grammar.BrokenFormat as error:
        assert "breaks off" in str(error)
    else:
        assert bool(elements) == bool(text)


def test_a_limit_is_reported_only_where_the_settings_reach_it():
    def said(settings):
        return [(each.message, each.is_loss) for each in translation(settings, "bash").diagnostics]

    assert said('format = "$directory"') == []
    assert said('format = "$java"') == [("these can differ from starship's: java with JAVA_HOME", False)]
    assert said('format = "$rust"\ncommand_timeout = 50') == [("the new prompt waits for a slow command", True)]
