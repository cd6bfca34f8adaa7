"""Prompts generated from the grammars."""

import re

from hypothesis import strategies as st

TEXT = st.sampled_from(["a", "xy", " ", "é", "日本", "❯", "[", "]", "'", '"', "&", "*", "@", "-", "#", "~", "="])


def _joined(pieces, most=5):
    return st.lists(pieces, max_size=most).map("".join)


_COUNT = st.sampled_from(["", "", "0", "1", "2", "3", "-", "-1", "-2"])
_COLOUR = st.sampled_from(["red", "g", "blue", "7", "11", "208", "#abc", "default", "none", "%j"])
_ZSH_LEAF = st.one_of(
    TEXT,
    st.builds("%{}{}".format, _COUNT, st.sampled_from("~cCm")),
    st.builds("%{}{}".format, st.sampled_from(["1", "2", "-1"]), st.sampled_from("/d")),
    st.sampled_from("n?jLh!#%)lyTt@wWDMBbUuSsfkEz").map("%{}".format),
    st.builds("%{}{{{}}}".format, st.sampled_from("FK"), _COLOUR),
    st.sampled_from(["%{\x1b[35m%}", "%{\x1b[0m%}", "%{\x1b[1;4m%}", "%{*%G%}", "%2{ab%}", "%D{%L %b}", "%4K"]),
)
_TEST = st.builds("{}{}".format, st.sampled_from(["", "1", "2", "4", "12"]), st.sampled_from("?!#g~/cCjLlwdDvV_e"))
_TRUNCATION = st.builds(
    "%{0}{1}{2}{1}".format,
    st.sampled_from(["0", "1", "3", "6", "9", "14", "-50", "-70"]),
    st.sampled_from("<>"),
    st.sampled_from(["", "..", "…", "語"]),
)
_ZSH_PIECE = st.recursive(
    _ZSH_LEAF,
    lambda inner: st.one_of(
        st.builds("%({0}{1}{2}{1}{3})".format, _TEST, st.sampled_from(".:,"), _joined(inner, 3), _joined(inner, 3)),
        st.builds("{}{}{}".format, _TRUNCATION, _joined(inner, 4), st.sampled_from(["%<<", "%>>", ""])),
    ),
    max_leaves=6,
)
_ZSH_END = st.sampled_from(["%f%k%b%u%s> ", "%k%s%u\n> ", "> "])
# zsh may end a branch early at a ) before a truncation. That is reported as a loss, and has a test of its own.
ZSH_PROMPTS = st.builds("{}{}".format, _joined(_ZSH_PIECE, 7), _ZSH_END).filter(
    lambda prompt: not re.search(r"%\(.*[).]%-?[1-9]\d*[<>]", prompt)
)

_SGR = st.lists(
    st.sampled_from(
        ["0", "", "1", "3", "4", "7", "22", "24", "27", "31", "39", "44", "49", "95", "38;5;70", "48;2;1;2;3"]
    ),
    min_size=1,
    max_size=3,
).map(";".join)
_BASH_PIECE = st.one_of(
    TEXT,
    st.sampled_from("uhHwWjl!#$dA@nz").map("\\{}".format),
    st.sampled_from(["%", "%n", "!", "\\\\\\\\", r"\101", r"\303\251", r"\D{%e%K}", "$?", r"\[\e]0;\W\a\]"]),
    _SGR.map(r"\[\e[{}m\]".format),
)
BASH_PROMPTS = _joined(_BASH_PIECE, 8).map(lambda body: body + r"\[\e[0m\]> ")

NOISE = st.lists(
    st.sampled_from(
        [
            *"%\\$(){}[]<>`'\"!?.-:#/=~*@,|;&^+09nFDGuwx \n\x1b\x01\x02\udcff",
            "%(",
            "%{",
            "%}",
            "${",
            "$(",
            "$((",
            "\\[",
            "\\]",
            "%F{",
            "%D{",
        ]
    ),
    max_size=14,
).map("".join)
