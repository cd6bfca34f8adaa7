"""How many columns text takes on a terminal."""


def char_width(char: str) -> int:
    """A character that cannot be printed counts as one column, as both shells count it."""
    if char < "\u0300":
        return 1
    from wcwidth import wcwidth  # slow to load, and most prompts never get here

    width: int = wcwidth(char)
    return 1 if width < 0 else width


def text_width(text: str) -> int:
    return len(text) if text.isascii() else sum(map(char_width, text))
