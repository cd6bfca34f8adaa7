"""tcsh's prompts and start-up files, in bash and zsh. The real tcsh says what is right."""

import pytest

from tests.support.real import GIT_SCENES, HOSTILE, PLAIN_SCENES
from tools.random_programs import drawing
from translator import InputError, Settings, Situation, parse, render, translate
from translator.migration.migrating import migrate
from translator.rendering.scenes import Scene

FOLDERS = (*PLAIN_SCENES[:4], Scene("below home", "work"), Scene("two below home", "work/shop"))
CHOICES = r"""
if (! $?prompt) exit
set warm = "%{^[[33m%}" plain = '%{\e[m%}'  # two at once
set places = (north south "far east")
@ last = $#places - 1
switch ($TERM)
  case vt*:
  case xterm*:
    set sign = "$places[$last]"
  default:
    set sign = "${sign}+"
    breaksw
endsw
if ("`uname`" =~ Plan*) then
  set prompt = 'never '
else if ($?NOT_THERE == 0 && -d /usr) then
  set prompt = "${warm}%~$plain $sign $places[3] $home:t %B>"
endif
unset warm
"""
PIECES = r"""
set strong = "`tput bold`" hue = '\e[35m'
set prompt = "%{$strong$hue%}%~%{\e[0m%} \n> " rprompt = hidden
if (-d /usr) set prompt = "^_^ $prompt"
"""
HOOKS = r"""
alias here 'git symbolic-ref --short HEAD |& grep -v ^fatal'
alias cwdcmd 'set leaf = "$cwd:t"'
cwdcmd
alias precmd 'set last = $status; set mark = "";' \
  'if ($last != 0) set mark = "%U${last}%u "; set prompt = "$mark`here` %"\$"leaf> "'
"""


@pytest.mark.parametrize(
    "prompt",
    [
        r"%c|%.2|%c01|%C0|%C03|%/ %N %m %M %? %j %l %d%D%w%W%y%Y %z \q\x41^A\e %# ",
        r"%{\e[35m%}a%Bb%Uc%bd%b%Se%uf%{^[[0m%}\n%{\e[36m%}g%B>%{\e[0m%}",
    ],
)
def test_render(real, prompt):
    real.assert_renders("tcsh", prompt)


@pytest.mark.parametrize("target", ["bash", "zsh"])
@pytest.mark.parametrize(
    "rc",
    [
        r"set prompt = '%c %c02 %C01 %{\e[32m%}%Sa%s%Bb%bc %$TERM%${none}\041 %? %# '",
        "set ellipsis promptchars = '+*'; set rprompt = '%B%c0'; set prompt = '%c02%# '",
        r"set prompt = $'%{\e[1m%}\x41\101\'$a%{\e[m%}'\$'> '",
        CHOICES,
        PIECES,
    ],
    ids=["escapes", "settings", "coded", "choices", "pieces"],
)
def test_start_up_files(real, tmp_path, rc, target):
    real.assert_migrates("tcsh", rc, tmp_path, scenes=FOLDERS, target=target)


@pytest.mark.parametrize("target", ["bash", "zsh"])
def test_special_aliases(real, tmp_path, target):
    real.assert_migrates("tcsh", HOOKS, tmp_path, scenes=(*GIT_SCENES, HOSTILE), target=target)


@pytest.mark.parametrize(
    "rc",
    [
        r"""alias cwdcmd 'echo -n "\033]2;in $cwd\007"'; set prompt = '> ' """ + "\ncwdcmd",
        r"""alias cd 'chdir \!*; set prompt = "$cwd:t> "'""" + "\ncd .",
    ],
)
def test_a_folder_hook_that_the_file_starts(real, tmp_path, rc):
    (file := tmp_path / ".cshrc").write_text(rc)
    first = []
    for dialect, code in (("tcsh", rc), ("bash", migrate(file).code)):
        with real.stage.shell(dialect, code) as session:
            first.append(session.first)
    assert first[0] == first[1]


def test_a_hook_in_a_file_of_its_own_and_an_alias_of_cd(real, tmp_path):
    (tmp_path / "hook.csh").write_text(
        'if ("$cwd" == /usr) then\n  set prompt = \'system> \'\n  exit\nendif\nset prompt = "%~ $count> "\n'
    )
    rc = f"set count = 0\nalias cd 'chdir \\!* && @ count = 7'\nalias precmd 'source {tmp_path}/hook.csh'\n"
    real.assert_migrates("tcsh", rc, tmp_path, scenes=PLAIN_SCENES[:3])


@pytest.mark.parametrize(
    ("variables", "hour", "shown"),
    [
        ((), 9, "9:05am 9:05 9:05:07am 9:05:07"),
        ((("ampm", ""),), 0, "12:05am 12:05am 12:05:07am 12:05:07am"),
        ((("padhour", ""),), 13, "01:05pm 13:05 01:05:07pm 13:05:07"),
    ],
)
def test_clocks(variables, hour, shown):
    moment = Situation().time.replace(hour=hour, minute=5, second=7)
    assert render(parse("%t %T %p %P", "tcsh", Settings(variables=variables)), Situation(time=moment)) == shown


def test_no_right_prompt_beside_several_lines():
    assert render(parse(r"a\nb", "tcsh"), right=parse("r", "tcsh")) == "a\nb"


def test_more_than_nine_skipped_parts():
    assert render(parse("%C0", "tcsh"), Situation(cwd="/a" * 11)) == "/<9+>a"


def test_a_prompt_of_escapes_becomes_a_plain_one(tmp_path):
    assert translate("%n@%m:%~> ", "tcsh", "zsh").code == "PS1='%n@%m:%~> '\n"
    (rc := tmp_path / ".cshrc").write_text('setenv TOKEN hush\nif ($?prompt) then\n  set prompt = "%n:%~> "\nendif\n')
    code = migrate(rc).code
    assert "\nPS1='\\u:\\w> '\n" in code
    assert "hush" not in code


@pytest.mark.parametrize(
    "rc",
    [
        "if ($?SSH_TTY) set ellipsis\nset prompt = '%c02> '",
        'set prompt = "a> "\nalias precmd "$HOOK"',
        'set prompt = "a> "\nalias precmd "`cat ~/hook`; true"',
        *(
            f'set s = a l = (a b) i = 1 t = "a b"\n{line}\nset prompt = "%m> " rprompt = "$s $l[1]"'
            for line in (
                "shift l",
                "set l[$i] = x",
                "@ l[1] = 2",
                "set s = $t",
                "@ s = (a =~ a*)",
                "repeat 2 set s = b",
            )
        ),
        'set l = (1 "*")\nset k = ($l[2])\nset prompt = "%m> " rprompt = "$k"',
        "setenv HOST elsewhere\nset prompt = '%m> '",
        'set prompt = "%m> " rprompt = "$version"',
        "source /no/such/file\nset prompt = '%m> '",
        'if ($?SSH_TTY) goto other\nset prompt = "a> "\nexit\nother:\nset prompt = "b> "',
        'set open = "%{"\nif ($?A) set open = "%"\nset prompt = "${open}~> "',
    ],
)
def test_what_is_lost_is_reported(tmp_path, rc):
    (file := tmp_path / ".tcshrc").write_text(rc)
    assert not migrate(file).is_exact


def test_the_way_back(real, tmp_path):
    (tmp_path / "old.tcshrc").write_text(HOOKS)
    (tmp_path / "new.bash").write_text(migrate(tmp_path / "old.tcshrc").code)
    back = migrate(tmp_path / "new.bash", target="tcsh").code
    real.assert_same("tcsh", HOOKS, back, GIT_SCENES, target="tcsh")
    assert "add-zsh-hook precmd" in migrate(tmp_path / "new.bash", target="zsh").code


@pytest.mark.parametrize("target", ["bash", "zsh", "fish"])
def test_data_in_arithmetic_is_not_run(real, tmp_path, target):
    (file := tmp_path / ".tcshrc").write_text(
        'set n = "$LABEL"\n@ more = $n + 1\nif ($LABEL > 1) @ more++\nset prompt = "$more> "\n'
    )
    code = migrate(file, target=target).code
    assert real.lines(target, code, environment={"LABEL": "4"})[-1] == "6> "
    with real.stage.shell(target, code, {"LABEL": f"PATH[$(true >{tmp_path}/RAN)]"}):
        assert not (tmp_path / "RAN").exists()


@pytest.mark.parametrize("target", ["bash", "zsh", "fish"])
def test_words_and_lists(tmp_path, target):
    rc = """
    set two = "a b" n = 1 out
    set n = 2 before = $n
    set lines = ("`printf 'x y\\n\\nz\\n'`") none = ("`true`")
    foreach word ($two)
      set out = "$out,$word"
    end
    set gaps = (a "" "b c") empty pair = `echo ab c`
    set kept = ($gaps:q $empty $empty:q "$empty")
    set out = "$%gaps$%pair$#kept$out"
    alias precmd 'set lines[2] = w; set prompt = "<<$out $before $#lines $#none $lines[1] $lines[2-]>>"'
    """
    drawing.prepare(tmp_path)
    (file := tmp_path / ".tcshrc").write_text(rc)
    translation = migrate(file, target=target)
    assert translation.is_exact, translation.diagnostics
    for shell, code in (("tcsh", rc), (target, translation.code)):
        assert drawing.drawn(shell, code, tmp_path) == (("433,a,b 1 2 0 x y w",) * 2, "")


def test_a_short_if_in_front_of_many_continued_lines_is_read(tmp_path):
    (file := tmp_path / ".tcshrc").write_text("if (1) set prompt = 'a> '\nalias long" + " \\\n word" * 60 + "\n")
    assert "PS1='a> '" in migrate(file).code


def test_the_sign_that_was_assumed_is_named():
    assert [found.code for found in translate("%# ", "tcsh", "zsh").diagnostics].count("depends-on-system") == 1
    stated = translate("%# ", "tcsh", "zsh", Settings(variables=(("promptchars", "%#"),)))
    assert "depends-on-system" not in [found.code for found in stated.diagnostics]


def test_a_hook_that_sources_its_own_file_comes_to_an_end(tmp_path):
    file = tmp_path / ".tcshrc"
    file.write_text(f"alias precmd '{f'source {file};' * 9}'\nset prompt = '> '\n")
    assert any("more than 16 files" in found.message for found in migrate(file).diagnostics)


@pytest.mark.parametrize("rc", ["if (" + "(" * 500 + "1) then", "if (1) then\n" * 5000])
def test_deep_nesting_is_refused(tmp_path, rc):
    (file := tmp_path / ".tcshrc").write_text(rc)
    with pytest.raises(InputError, match="nests deeper"):
        migrate(file)
