"""How much work and memory ptrans spends on working out values."""

from dialects.reporting import limits

_STEPS = 40_000  # about a second
_CHARACTERS_PER_STEP = 2_000
_ITEM_SIZE = 8  # what an item of an array counts for, besides its text
_KEPT_CHARACTERS = 16 * limits.FILE_BYTES
_SMALL = 200

Variable = str | list[str] | dict[str, str] | None


class Unknown(Exception):
    """The value depends on something that only a running shell knows."""


class TooSlow(Unknown):
    """It would take too long to work out."""


class TooLarge(Unknown):
    """It would be larger than any prompt."""


class Budget:
    """Code that stands in a file pays for its own first reading, so only repeated work can use the budget up."""

    def __init__(self) -> None:
        self.steps, self.characters = float(_STEPS), _KEPT_CHARACTERS

    def earn(self, steps: float) -> None:
        self.steps += steps

    def spend(self, steps: float = 1) -> None:
        if steps > self.steps:
            raise TooSlow
        self.steps -= steps

    def scan(self, characters: int) -> None:
        self.spend(min(characters, 2**63) / _CHARACTERS_PER_STEP)

    def check(self, characters: int) -> None:
        if characters > limits.PROMPT_BYTES:
            raise TooLarge

    def make(self, characters: int, items: int = 0) -> None:
        """To be asked before a value of this size is put together."""
        self.check(characters + items * _ITEM_SIZE)
        self.scan(characters + items * _ITEM_SIZE)

    def keep(self, value: Variable) -> None:
        """To be asked before a value is stored."""
        if isinstance(value, dict):  # it grows by one entry at a time, but is copied each time
            self.scan(len(value) * _ITEM_SIZE)
            size = len(next(reversed(value.values()), ""))
        else:
            self.make(*size_of(value))
            size = size_of(value)[0]
        if size > max(self.characters, _SMALL):
            raise TooLarge
        self.characters -= size


def items_of(value: Variable) -> list[str]:
    if isinstance(value, dict):
        return list(value.values())
    return [value] if isinstance(value, str) else value or []


def size_of(value: Variable) -> tuple[int, int]:
    """Its characters and its items."""
    if value is None or isinstance(value, str):
        return len(value or ""), 0
    return sum(map(len, value.values() if isinstance(value, dict) else value)), len(value)
