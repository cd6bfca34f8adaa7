"""Translate shell prompts between zsh and bash. These names are the public interface."""

from dialects.diagnostics import Diagnostic, Level
from dialects.ir import Prompt, Settings
from dialects.limits import InputError
from translator.parsing import parse
from translator.rendering import render
from translator.situation import Situation
from translator.translating import Translation, translate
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
