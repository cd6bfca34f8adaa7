"""How to say a few things to a shell, for code that ptrans gives to the real one. The Bourne family needs no change."""

from collections.abc import Callable
from typing import NamedTuple

from dialects.code.writing.quoting import quote


class Phrases(NamedTuple):
    """Each {value} and {file} comes quoted."""

    quote: Callable[[str], str] = quote
    assign: str = "{name}={value}"
    export: str = "export {name}={value}"
    unexport: str = "unset {name}"
    source: str = ". {file}"
    job: str = "sleep 600 &"  # on a line with other commands
    nothing: str = ":"
    define_nothing: str = "{name}() {{ :; }}"  # makes a command that does nothing
    # A scratch rc file has the code under test between these two. The user's home is {value}.
    before_code: str = "unset ZDOTDIR"
    after_code: str = "unset HISTFILE"
    # Defines the command that prints {text}, and ends with the status that it is given. And calls it.
    define_end: str = """_ptrans_end() {{ builtin printf '{text}'; return "$1"; }}"""
    end: str = "_ptrans_end {status} && :"


BOURNE = Phrases()
