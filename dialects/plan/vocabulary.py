"""The names that are one shell's own.

Analyses go by those of all shells together: one rc file may serve several, and its code is to run in another.
"""

from typing import NamedTuple

Names = tuple[str, ...]


class Vocabulary(NamedTuple):
    prefixes: Names = ()  # of the variables that it sets by itself
    variables: Names = ()  # others that it sets, or acts on when they are set
    read_only: Names = ()  # those that code cannot give a value
    numbers: Names = ()  # those that hold nothing but digits
    statuses: Names = ()  # those that hold the status of the last command, besides $?
    matches: Names = ()  # those that matching a pattern sets
    written_in_prompts: Names = ()  # those that its emitter may name inside prompt text
    setup_commands: Names = ()  # a line that starts with one of these is code, and no prompt
    changing_commands: Names = ()  # they change the shell in a way that no assignment shows
    predictable_commands: Names = ()  # what they do follows from their arguments
    frameworks: Names = ()  # regular expressions for the names of its frameworks and plugin managers
    startup_files: Names = ()  # without the dot, those whose names do not end in shrc
