"""Compares translations and renderings with what the real shells draw."""

import os
from dataclasses import replace
from datetime import datetime

import dialects
from dialects.prompt.ir import Role
from translator import Settings, Situation, parse, render, translate
from translator.migration.migrating import migrate
from translator.rendering.scenes import Scene
from translator.shells.picture import picture_of
from translator.translation.translating import source_lines
from translator.verification.session import MARK
from translator.verification.verifying import Side, compare

PLAIN_SCENES = (
    Scene("top", "/usr", status=1),
    Scene("root", "/", status=130),
    Scene("wide", "文書/é/日本語のフォルダ", status=2),
    Scene("deep", "work/shop/backend/api", columns=60),
    Scene("job", jobs=1),
)
GIT_SCENES = (
    Scene("clean", "src/tidy", repository="clean"),
    Scene("dirty", "src/draft", status=1, repository="dirty"),
    Scene("home"),
)
HOSTILE = Scene("hostile", r"odd/5%m \h $(touch RAN) `touch RAN` !x &")
SCENES = (*PLAIN_SCENES, *GIT_SCENES, HOSTILE)


class Real:
    def __init__(self, stage):
        self.stage = stage

    def assert_same(self, dialect, original, translation, scenes=PLAIN_SCENES, target=None):
        sides = Side(dialect, original), Side(target or dialects.usual_target(dialect), translation)
        for result in compare(self.stage, *sides, scenes):
            assert not result.difference, (
                f"{result.scene}: {result.original.lines()} {result.translation.lines()} {result.difference}"
            )

    def assert_translates(
        self, dialect, prompt, settings=None, *, rprompt=None, setup="", habits="", after="", scenes=PLAIN_SCENES
    ):
        """`setup` runs first in both shells, `habits` first in the target, and `after` last in both."""
        translation = translate(prompt, dialect, dialects.usual_target(dialect), settings, rprompt=rprompt)
        assert translation.is_exact, translation.diagnostics
        texts = {Role.MAIN: prompt} | ({Role.RIGHT: rprompt} if rprompt else {})
        original = "\n".join([setup, *source_lines(texts, dialect, settings or Settings()), after])
        self.assert_same(dialect, original, "\n".join([setup, habits, translation.code, after]), scenes)

    def assert_migrates(self, dialect, text, folder, *, run=False, scenes=GIT_SCENES, losses=(), target=None):
        file = folder / f"old.{dialect}rc"
        file.write_text(text)
        translation = migrate(file, dialect, target, run=run)
        assert tuple(found.code for found in translation.diagnostics if found.is_loss) == losses, (
            translation.diagnostics
        )
        self.assert_same(dialect, text, translation.code, scenes, target)
        return translation.code

    def assert_renders(self, dialect, prompt, settings=None):
        parsed = parse(prompt, dialect, settings)
        rc = "\n".join(source_lines({Role.MAIN: prompt}, dialect, settings or Settings()))
        here = Situation(home=str(self.stage.home), tty=self.stage.pty.name, shlvl=2, columns=80, variables={})
        with self.stage.shell(dialect, rc) as session:
            for number, scene in enumerate(PLAIN_SCENES, start=2):
                before, shown = datetime.now(), session.enter(scene)
                drawn = [
                    render(parsed, replace(scene.applied_to(here), history=number, time=t))
                    for t in (before, datetime.now())
                ]
                pictures = [picture_of(os.fsencode(text.replace("\n", "\r\n") + MARK), scene.columns) for text in drawn]
                assert shown in pictures, (
                    f"{scene.name}: {shown.lines()} {pictures[0].lines()} {shown.first_difference(pictures[0])}"
                )

    def lines(self, dialect, rc, command=":;", status=0, environment=None):
        """The screen at the prompt that follows `command`."""
        with self.stage.shell(dialect, rc, environment) as session:
            return [line.removesuffix(MARK) for line in session.run(command, status).lines()]
