"""With the module zsh/nearcolor, a colour such as #ff8811 is sent as the nearest of the terminal's 256."""

from __future__ import annotations

import math
import re
from functools import cache
from itertools import product

from dialects.plan.adjusting import Adjusting
from dialects.reporting.diagnostics import NOWHERE

_TRIPLET = "#([0-9a-fA-F]{6}|[0-9a-fA-F]{3})"
_CUBE_LEVELS = (0, 95, 135, 175, 215, 255)
# sRGB to CIE XYZ, and the white that zsh measures against (D65).
_TO_XYZ = ((0.4124, 0.3576, 0.1805), (0.2126, 0.7152, 0.0722), (0.0193, 0.1192, 0.9505))
_WHITE = (0.95047, 1.0, 1.08883)

Colour = tuple[int, ...]


def adjust(work: Adjusting) -> None:
    if "zsh/nearcolor" not in work.modules:
        return
    # A colour that stands alone in a word is pasted into an escape, if there is one with room for it.
    alone = f"|^{_TRIPLET}$" if work.shows(r"(?m)%[FK]\{(\$|$)") else ""
    pattern = re.compile(rf"(?<=%[FK]\{{){_TRIPLET}(?=\}}){alone}")
    work.respell(lambda text: pattern.sub(lambda found: str(nearest(found[0][1:])), text), "#", lambda _: True)
    work.announce(r"(?m)%[FK]\{#", "a computed colour is sent as it is, not as the nearest of 256", NOWHERE)


def nearest(digits: str) -> int:
    size = len(digits) // 3
    colour = _lab(tuple(int(digits[at : at + size] * (3 - size), 16) for at in range(0, len(digits), size)))
    return min(_palette(), key=lambda index: math.dist(_palette()[index], colour))


@cache
def _palette() -> dict[int, tuple[float, ...]]:
    colours = [*product(_CUBE_LEVELS, repeat=3), *((grey,) * 3 for grey in range(8, 239, 10))]
    return dict(enumerate(map(_lab, colours), start=16))


def _lab(colour: Colour) -> tuple[float, ...]:
    """The colour in CIELAB, where distances are as the eye sees them."""
    shares = [level / 255 for level in colour]
    linear = [((share + 0.055) / 1.055) ** 2.4 if share > 0.04045 else share / 12.92 for share in shares]
    xyz = [
        sum(a * b for a, b in zip(row, linear, strict=True)) / white for row, white in zip(_TO_XYZ, _WHITE, strict=True)
    ]
    x, y, z = (value ** (1 / 3) if value > 0.008856 else 7.787 * value + 16 / 116 for value in xyz)
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)
