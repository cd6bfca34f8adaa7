"""A home folder for powerlevel10k's prompts to look at, and their screens as text that does not depend on the machine.

The first line of each file of settings names the groups of scenes that it is looked at in, and the target shells.
"""

from __future__ import annotations

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

from translator.rendering.scenes import Scene
from translator.shells.picture import Picture
from translator.shells.terminal import Cell
from translator.verification.session import MARK, Session
from translator.verification.stage import Stage, staged

FOLDER = Path(__file__).parent.parent / "dialects/powerlevel10k"
NAMES = sorted(file.stem for file in FOLDER.glob("settings/*.zsh"))
_DEEP = "work/shop/backend-services/.checkout/tests/integration"
_FILES = {
    ".gitconfig": "[user]\nname = A\nemail = a@example.org\n",
    f"{_DEEP}/a": "",
    "work/shop/package.json": '{\n  "name": "shop",\n  "version": "2.1.0"\n}\n',
    "work/shop/backend-tools/a": "",
    "work/shop/backend-services/.checkout/tests/go.mod": "",
    "work/shop/.ruby-version": "3.3.0\n",
    "work/shop/.python-version": "# both\npython-3.12.1\n3.9.0\n",
    "work/shop/.terraform/environment": "prod-eu",
    "文書/日本語のフォルダ/50%n $(a)/last/a": "",
    ".rbenv/version": "3.1.2\n",
    ".pyenv/versions/3.12.1/envs/lab/a": "",
    ".nvm/alias/default": "lts/*\n",
    ".nvm/alias/lts/*": "20\n",
    **{f".nvm/versions/node/v{version}/bin/a": "" for version in ("20.9.0", "20.11.1")},
    "envs/named/pyvenv.cfg": "home = /usr\nprompt = 'the shop'\n",
    "work/.venv/a": "",
    ".aws/config": "[profile ops-test]\nregion = eu-west-1\n",
    ".config/gcloud/active_config": "main",
    ".config/gcloud/configurations/config_main": "[core]\naccount = a@example.org\nproject = p1\n",
    "kube": "apiVersion: v1\ncontexts:\n- context:\n    cluster: gke_lab_europe-west1-b_blue\n    namespace: shop\n"
    "    user: ann\n  name: staging\ncurrent-context: staging\n",
}
_PROGRAMS = {
    **dict.fromkeys(("pyenv", "rbenv", "goenv", "nvm", "rvm-prompt", "terraform"), ":"),
    "node": "echo v20.11.1",
    "go": "echo go version go1.22.1 linux/amd64",
    "python": "echo Python 3.12.2",
    "kubectl": 'cat "${KUBECONFIG:-/dev/null}"',
    "git": f'echo "$*" >>"$HOME/../calls"; exec {shutil.which("git")} "$@"',
}
_REPOSITORIES = """
    export GIT_AUTHOR_DATE=2026-01-01T12:00:00Z GIT_COMMITTER_DATE=2026-01-01T12:00:00Z
    git init -q -b main origin && cd origin && echo a >a.txt && echo b >b.txt && git add . && git commit -qm First
    cd .. && for name in apart merging rebasing tagged; do git clone -q origin $name; done
    git init -q -b main unborn
    git -C tagged tag -a v1.0 -m v1.0 && git -C tagged worktree add -q -b feature/a-name-of-50%-more-than-32-letters \
        ../second origin/main && git -C tagged checkout -q v1.0
    (cd origin && echo theirs >a.txt && git commit -qam 'Theirs (wip)')
    for name in apart merging rebasing; do (cd $name && echo ours >a.txt && git commit -qam Ours && git fetch -q); done
    cd apart && git remote set-url origin git@github.com:a/b.git && echo x >b.txt && git stash -q
    git mv b.txt c.txt && echo y >a.txt && touch new other && cd ..
    ! git -C merging merge origin/main && ! git -C rebasing rebase origin/main
"""


def _with(name: str, folder: str = "", **variables: str) -> Scene:
    return Scene(name, folder, columns=140, variables=variables)


SCENES = {
    "folders": (
        Scene("home"),
        Scene("root", "/"),
        Scene("top level", "/etc"),
        Scene("absolute", "/usr/share/zsh/functions"),
        Scene("deep", _DEEP, columns=120),
        Scene("wide characters", "文書/日本語のフォルダ/50%n $(a)/last"),
        Scene("narrow", _DEEP, columns=66),
    ),
    "narrowest": (Scene("narrower", _DEEP, columns=48), Scene("narrowest", _DEEP, columns=36)),
    "git": tuple(
        Scene(name, name, columns=110) for name in "origin apart merging rebasing tagged second unborn".split()
    ),
    "commands": (Scene("failure", status=3), Scene("signal", status=130), Scene("job", jobs=1), Scene("jobs", jobs=1)),
    "environments": (
        _with("none"),
        _with("project", "work/shop"),
        _with("module", _DEEP),
        _with("chosen", RBENV_VERSION="3.1.2", PYENV_VERSION="lab", GOENV_VERSION="go-1.21", VIRTUAL_ENV="/a/lab"),
        _with("generic name", VIRTUAL_ENV="{home}/work/.venv", CONDA_PREFIX="/a/data", NODE_VIRTUAL_ENV="/a/web"),
        _with("own name", VIRTUAL_ENV="{home}/envs/named", GEM_HOME="/a/.rvm/gems/ruby-3.2.2@shop"),
        _with("nested", RANGER_LEVEL="2", NNNLVL="0", LF_LEVEL="1", VIMRUNTIME="a", IN_NIX_SHELL="impure"),
        _with("cloud", KUBECONFIG="{home}/kube", AWS_PROFILE="ops-test", DIRENV_DIR="a", IN_NIX_SHELL="1"),
    ),
}


def settings_file(name: str) -> Path:
    return FOLDER / f"settings/{name}.zsh"


def screens_file(name: str) -> Path:
    return FOLDER / f"screens/{name}.txt"


def heading(name: str) -> list[str]:
    return settings_file(name).read_text(encoding="utf-8").partition("\n")[0].split()


@contextmanager
def world() -> Iterator[Stage]:
    with staged(()) as stage:
        scripts = {f"../bin/{name}": f"#!/bin/sh\n{script}\n" for name, script in _PROGRAMS.items()}
        for name, text in (_FILES | scripts).items():
            (stage.home / name).parent.mkdir(parents=True, exist_ok=True)
            (stage.home / name).write_text(text, encoding="utf-8")
            (stage.home / name).chmod(0o755)
        (stage.home / ".pyenv/versions/lab").symlink_to("3.12.1/envs/lab")
        kept = {name: stage.environment[name] for name in ("HOME", "TERM", "LANG", "USER", "LOGNAME", "SHLVL")}
        node = stage.home / ".nvm/versions/node/v20.9.0/bin"
        (node / "node").write_text("#!/bin/sh\necho v20.9.0\n")
        (node / "node").chmod(0o755)
        stage.environment = kept | {"PATH": f"{node}:{stage.root}/bin:{os.defpath}", "NVM_DIR": f"{stage.home}/.nvm"}
        subprocess.run(
            ["sh", "-ec", _REPOSITORIES], cwd=stage.home, env=stage.environment, check=True, capture_output=True
        )
        yield stage


def screens(stage: Stage, name: str, shell: str, rc: str) -> str:
    groups = heading(name)
    with stage.shell(shell, rc) as session:
        pictures = {scene.name: session.enter(scene) for group in groups for scene in SCENES.get(group, ())}
        if "commands" in groups:
            pictures |= _pipelines(session)
    return "".join(f"== {scene}\n{_as_text(picture)}" for scene, picture in pictures.items())


def _pipelines(session: Session) -> dict[str, Picture]:
    """The theme shows the statuses of a line that is one pipeline, so these cannot follow the usual clearing."""
    pictures = {}
    for line in ("false | true", "true | sh -c 'exit 141;'", "true; false | true"):
        session.run("cd;")
        session.process.send(f"\x05\x15{line}\r")
        session.wait(lambda: b"\n" in session.process.output.rpartition(MARK.encode())[2])
        session.wait(lambda: not session.process.read(0.1) and session.process.pty.is_editing)
        session.type(MARK)
        pictures[line] = session.empty_line()
    return pictures


def _style(cell: Cell) -> str:
    names = (name for name in cell._fields[3:] if getattr(cell, name))
    return " ".join(filter(None, (cell.foreground, cell.background and f"on {cell.background}", *names)))


def _as_text(picture: Picture) -> str:
    """Each run of cells has its style in front."""
    rows = []
    for row in picture.with_plain(MARK).rows:
        runs = groupby(row, _style)
        rows.append("".join(f"‹{style}›{''.join(cell.text for cell in cells)}" for style, cells in runs))
    return "".join(f"{row}\n" for row in rows)
