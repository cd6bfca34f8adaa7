"""How each shell spells what `check` looks for, and what it writes in a repair."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple


class Spelling(NamedTuple):
    marks: tuple[str, str]  # around what takes no room
    reset: str
    foreign: str  # a regular expression for the other shell's escapes that are hardly ever meant as text
    foreign_too: str  # and for those that are not, in a prompt that has one of the first kind
    own: Mapping[str, str]  # what stands for escapes that mean nothing by themselves, foreign or unknown
    sequence_start: str  # a regular expression for the escape character, as a prompt may spell it
    result_marks: tuple[str, str]  # the marks that count in what a substitution yields
    dead_in_results: str  # a regular expression for the escapes that the shell does not read there
    option: str  # the command that turns substitution on, if it starts off
    root_sign: str  # the escape for # or $, if double quotes destroy it
    echo_reads_escapes: bool


SPELLINGS = {
    "zsh": Spelling(
        marks=("%{", "%}"),
        reset="%f%k%u%s%b",
        foreign=r"\\(?:[uhHwW](?![a-zA-Z0-9])|\[|\]|[eE](?=[][(])|033|x1[bB]|n(?![a-z]{2})|[tTAd@](?![a-zA-Z]))",
        foreign_too=r"\\(?:\$(?![\w({])|D\{[^}]*\}|00[127]|[adehjlnrstuvwAHTVW@!#])",
        own={
            **dict.fromkeys((r"\[", r"\001"), "%{"),
            **dict.fromkeys((r"\]", r"\002"), "%}"),
            **dict.fromkeys((r"\e", r"\E", r"\033", r"\x1b", r"\x1B"), "\x1b"),
            **dict.fromkeys((r"\a", r"\007"), "\a"),
            r"\r": "\r",
        },
        sequence_start="\x1b",
        result_marks=("%{", "%}"),
        dead_in_results="(?!)",
        option="setopt prompt_subst",
        root_sign="",
        echo_reads_escapes=True,
    ),
    "bash": Spelling(
        marks=(r"\[", r"\]"),
        reset=r"\[\e[0m\]",
        foreign=r"%(?:\d?~|[nm#](?![a-zA-Z])|[FK]\{#?\w+\}|[{}]|[fkBb](?![a-zA-Z])|\([?!]\W(?:[^()]|%\))*\))",
        foreign_too=r"%(?:[DF]\{[^}]*\}|-?\d*[/~cCd.m]|[?*@!DhjlMnStTUsuwWyfkBb])",
        own={"%{": r"\[", "%}": r"\]", r"\x1b": r"\e", r"\x1B": r"\e", r"\E": r"\e"},
        sequence_start=r"(?:\x1b|\\e|\\033)",
        result_marks=("\x01", "\x02"),
        dead_in_results=r"\\(?:[][]|[uhHwW$](?![a-z])|(?:e|033)[][])",
        option="",
        root_sign=r"\$",
        echo_reads_escapes=False,
    ),
}
