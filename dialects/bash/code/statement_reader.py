"""bash's statements are those that shfmt reads."""

from dialects.bash.code.word_reader import Words
from dialects.code.reading.statements import StatementReader


class Statements(StatementReader):
    language = "bash"
    words = Words
