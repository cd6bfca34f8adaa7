"""The rules of the house: imports run one way and in no circle, and each shell keeps to a folder of the same plan."""

import ast
import re
import subprocess
import sys
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import dialects
from dialects.emitting.library import helpers
from dialects.plan import modules
from dialects.plan.checks import Checks
from dialects.plan.fragment import FragmentRules
from dialects.plan.profile import Profile
from dialects.plan.reader import Reader
from dialects.plan.semantics import Semantics
from dialects.plan.startup import Startup

ROOT = Path(__file__).parent.parent
MODULES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
    for package in ("cli", "dialects", "translator")
    for file in (ROOT / package).rglob("*.py")
}
PLAN = set("__init__.py checks.py profile.py vocabulary.py code emitting prompt segments stand_ins startup".split())
SHELL_NAME = re.compile("|".join(dialects.NAMES), re.I)


@cache
def nodes(module):
    return list(ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))))


def imports(module):
    """Those inside functions and under TYPE_CHECKING count too."""
    names = set()
    for node in nodes(module):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            names |= {name if name in MODULES else node.module for name in inner}
    return names


def words(module):
    """Every identifier and string, but for docstrings."""
    docstrings = {id(node.value) for node in nodes(module) if isinstance(node, ast.Expr)}
    fields = (field for node in nodes(module) if id(node) not in docstrings for field in ast.iter_fields(node))
    return {value for _, value in fields if isinstance(value, str)}


def is_in(module, package):
    return f"{module}.".startswith(f"{package}.")


def shell_of(module):
    return next((name for name in dialects.NAMES if is_in(module, f"dialects.{name}")), None)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("package", "forbidden"), [("dialects", ("translator", "cli", "typer")), ("translator", ("cli", "typer"))]
)
def test_imports_run_one_way(package, forbidden):
    found = ((module, name) for module in MODULES if is_in(module, package) for name in imports(module))
    assert [(module, name) for module, name in found if name.partition(".")[0] in forbidden] == []


@pytest.mark.quick
def test_imports_run_in_no_circle():
    order = TopologicalSorter({module: imports(module) & MODULES.keys() for module in MODULES}).static_order()
    assert set(order) == MODULES.keys()


@pytest.mark.quick
def test_only_the_registry_reaches_into_a_dialect():
    found = ((module, name) for module in MODULES for name in imports(module))
    assert [(module, name) for module, name in found if shell_of(name) not in (None, shell_of(module))] == []


@pytest.mark.quick
def test_shared_code_names_no_shell():
    knowing = ("cli", "dialects.registry", *(f"dialects.{name}" for name in (*dialects.NAMES, *dialects.ENGINES)))
    shared = (name for name in MODULES if not any(is_in(name, package) for package in knowing))
    found = {(module, word) for module in shared for word in {module, *words(module)} if SHELL_NAME.search(word)}
    # `translator` exports Settings, so the name of this field cannot change.
    assert found == {("dialects.prompt.ir", "zsh_version")}


@pytest.mark.quick
def test_a_dialect_asks_for_no_other_by_its_name():
    found = ((module, word) for module in filter(shell_of, MODULES) for word in words(module) & set(dialects.NAMES))
    assert [(module, word) for module, word in found if word != shell_of(module)] == []


@pytest.mark.quick
@pytest.mark.parametrize("shell", dialects.NAMES)
def test_each_dialect_has_the_same_plan(shell):
    prefix = ROOT / "dialects" / shell
    entries = {file.relative_to(prefix).parts[0] for file in prefix.rglob("*.*") if file.suffix != ".pyc"}
    assert entries - {"helpers"} == PLAN
    assert (prefix / "prompt/grammar.py").is_file() and (prefix / "code/writer.py").is_file()
    values = {
        dialects.profile: Profile,
        dialects.checks: Checks,
        dialects.fragment_rules: FragmentRules,
        dialects.semantics: Semantics,
        dialects.startup: Startup,
    }
    for part, kind in values.items():
        assert isinstance(part(shell), kind)
    protocols = {
        dialects.parser: modules.Parser,
        dialects.emitter: modules.Emitter,
        dialects.reader: Reader,
        dialects.settings: modules.Settings,
        dialects.stand_ins: modules.StandIns,
    }
    for part, protocol in protocols.items():
        assert {name for name in vars(protocol) if not name.startswith("_")} <= vars(part(shell)).keys()


@pytest.mark.quick
def test_no_analysis_reads_source_text():
    """A comment or a blank line must change nothing. `editing` only hands a script's source on, for the reports."""
    analysing = re.compile(
        r"dialects\.(code\.(analysis|evaluating|lowering)|standing_in|plan\.adjusting|(bash|zsh)\.startup\.settings)"
        r"|dialects\.fish\.startup\.plain_prompts|translator\.(fragments|rendering\.sketching)"
        r"|translator\.migration\.(selecting|simplifying|withholding|running\.dependence)"
        r"|translator\.migration\.reporting\.(blank|meaning|errors)"
    )
    source_text = re.compile(r"(body|script)\.source$|(statement|assign)\.span\.text$|^span\.text$")
    found = {
        (module, text)
        for module in filter(analysing.match, MODULES)
        for node in nodes(module)
        if isinstance(node, ast.Attribute) and source_text.search(text := ast.unparse(node))
    }
    assert found == {("dialects.code.analysis.editing", "script.source")}


@pytest.mark.quick
def test_no_writer_asks_where_the_code_came_from():
    """A writer asks the nodes. Only the survey may look up the source, for what is set before the code runs."""
    writing = re.compile(r"\.code\.(writer|writing|lowering)\b(?!\.survey)")
    writers = list(filter(writing.search, MODULES))
    asked = {
        (module, ast.unparse(node))
        for module in writers
        for node in nodes(module)
        if isinstance(node, ast.Attribute) and re.search(r"\.semantics$|(config|prompt)\.dialect$", ast.unparse(node))
    }
    looked_up = {"dialects", "dialects.registry", "dialects.plan.semantics"}
    assert len(writers) > 40
    assert asked == set()
    assert [(module, name) for module in writers for name in imports(module) & looked_up] == []


@pytest.mark.quick
def test_lowering_makes_trees_and_no_text():
    spelling = {f"dialects.code.writing.{name}" for name in ("base", "lines", "quoting", "verbatim", "writer")}
    passes = [module for module in MODULES if is_in(module, "dialects.code.lowering")]
    assert len(passes) > 4
    assert [(module, name) for module in passes for name in imports(module) & spelling] == []


def test_a_plain_translation_loads_nothing_slow():
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from cli.start import run; run()"
    done = subprocess.run(
        [sys.executable, "-c", script, "zsh-to-bash", "%9<<%~"], capture_output=True, text=True, check=True
    )
    slow = {"rich", "wcwidth", "pyte", "psutil", "pydantic", "dialects.code.nodes", "dialects.code.reading.shfmt"}
    assert "dialects.bash.emitting.emitter" in done.stdout.split()
    assert slow & set(done.stdout.split()) == set()


def test_every_helper_is_used():
    sources = [path for pattern in ("*.py", "*sh") for path in (ROOT / "dialects").rglob(pattern) if path.is_file()]
    uses = Counter(re.findall(r"_ptrans_\w+", "\n".join(path.read_text(encoding="utf-8") for path in sources)))
    assert [name for dialect in dialects.NAMES for name in helpers(dialect) if uses[name] < 2] == []
