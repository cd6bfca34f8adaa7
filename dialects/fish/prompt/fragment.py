from dialects.emitting.config import Config
from dialects.fish.prompt import marks, parser
from dialects.plan.fragment import FragmentRules


def _as_data(config: Config) -> Config:
    from dialects.fish.prompt.as_data import as_data  # a prompt of escapes alone starts faster without it

    return as_data(config)


RULES = FragmentRules(
    parse=parser.fragment,
    escapes=marks.OPEN,
    unfinished=r"\x1b(?:\[(?:[ -?]|\ufdd0\w+\ufdd1)*|[\]k_P][^\a\x1b]*)?\Z",
    echo_reads_backslashes=False,
    reads_results=False,
    is_interpreted=False,
    has_escapes=False,
    as_data=_as_data,
)
