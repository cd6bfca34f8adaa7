"""Reports what the styles ask for and our vcs_info does not do."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from dialects.code import nodes as code
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level
from dialects.zsh.stand_ins.vcs_info.choosing import TRUE
from dialects.zsh.stand_ins.vcs_info.hook_data import HookData
from dialects.zsh.stand_ins.vcs_info.styles import Setting, Styles

_NOT_IMPLEMENTED = ("debug", "use-quilt")
_OTHER_SYSTEM = re.compile(r"\b(bzr|cdv|cvs|darcs|fossil|git-p4|git-svn|hg|mtn|p4|svk|svn|tla)\b")


def losses(styles: Styles, hook_data: HookData, measured: Collection[str]) -> Iterator[Diagnostic]:
    """`measured` are the fields that a format cuts or pads."""
    settings = styles.settings.values()
    enabled = {text for setting in settings if setting.style == "enable" for text in _texts(setting)} or {"all"}
    found = [*styles.losses]
    found += [(message, s.span) for s in settings if (message := _left_out(s, "all" in enabled, measured))]
    if hook_data.unknown_names:
        found.append((f"a hook uses {', '.join(sorted(hook_data.unknown_names))}, which stays empty", NOWHERE))
    yield from (Diagnostic("no-counterpart", Level.DROPPED, f"vcs_info: {message}", span) for message, span in found)
    if "all" in enabled and not any("only git" in message for message, _ in found):
        yield Diagnostic("no-counterpart", Level.NOTE, "vcs_info: only git is shown, and no other system", NOWHERE)


def _texts(setting: Setting) -> list[str]:
    return [code.sketch(word).lower() for choice in setting.choices() for word in choice.values]


def _left_out(setting: Setting, all_are_enabled: bool, measured: Collection[str]) -> str | None:
    style, text = setting.style, " ".join(_texts(setting))
    if style in _NOT_IMPLEMENTED and (text in TRUE or "\0" in text):
        return f"the style {style} is left out"
    if style in ("enable", "disable", "hooks", "max-exports") and "\0" in text:
        return f"what the style {style} is set to is not known"
    if style.removesuffix("str") in measured and re.search("[%\0\x1b]", text):
        return f"a width is applied to the escapes of the new shell in {style}"
    system = "".join(setting.pattern.split(":")[2:3])
    if style != "enable" and not all_are_enabled:
        return None
    others = _OTHER_SYSTEM.findall(text if style == "enable" else system)
    return f"only git is shown, and not {' or '.join(dict.fromkeys(others))}" if others else None
