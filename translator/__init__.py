"""Translate shell prompts from one shell to another. These names are the public interface."""

from dialects.prompt.ir import Prompt, Settings
from dialects.reporting.diagnostics import Diagnostic, Level
from dialects.reporting.limits import InputError
from translator.input.parsing import parse
from translator.rendering.renderer import render
from translator.rendering.situation import Situation
from translator.translation.translating import Translation, translate
from translator.version import VERSION

__version__ = VERSION
__all__ = [
    "Diagnostic",
    "InputError",
    "Level",
    "Prompt",
    "Settings",
    "Situation",
    "Translation",
    "parse",
    "render",
    "translate",
]
