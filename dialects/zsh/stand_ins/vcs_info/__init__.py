"""Compiles the styles at hand into a function `vcs_info` for git, which does what they ask for and no more."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from dialects.standing_in.rc_code import RcCode
from dialects.standing_in.specialising import read_stand_ins, stand_ins_in
from dialects.zsh.stand_ins.vcs_info.binding import with_values_bound
from dialects.zsh.stand_ins.vcs_info.choosing import NAME
from dialects.zsh.stand_ins.vcs_info.hook_data import HookData
from dialects.zsh.stand_ins.vcs_info.losses import losses
from dialects.zsh.stand_ins.vcs_info.styles import Styles
from dialects.zsh.stand_ins.vcs_info.writing import VcsInfoWriter

__all__ = ["NAME", "with_vcs_info"]


def with_vcs_info(program: RcCode) -> RcCode:
    if not program.lacks(NAME):
        return program
    program = with_values_bound(program)
    styles = Styles(program)
    hook_data = HookData(program, styles)
    writer = VcsInfoWriter(program, styles, hook_data)
    text = "\n".join(writer.function()) + "\n"
    definitions = [hook_data.apart(read_stand_ins(text, NAME, program.dialect)[NAME])]
    if "_ptrans_vcs_patches" in text:
        definitions += stand_ins_in(Path(__file__).with_name("patches.zsh"), program.dialect).values()
    found = ((NAME, loss) for loss in losses(styles, hook_data, writer.filler.measured))
    program = hook_data.in_place(styles.in_place()).with_stand_ins(tuple(definitions))
    return replace(program, losses=(*program.losses, *found))
