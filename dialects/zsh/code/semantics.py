from dialects.plan.semantics import Semantics
from dialects.zsh.code import tables
from dialects.zsh.code.patterns import Patterns

SEMANTICS = Semantics(
    first_index=1,
    splits_variables=False,
    has_whole_arrays=True,
    reads_octal=False,
    patterns=Patterns,
    user_variables=("USER", "USERNAME"),
    status_variables=("?", "status"),
    host_variable="HOST",
    arrays=("match", "psvar", "reply", "mbegin", "mend"),
    module_tables=tables.MODULES,
    usual_tables=tables.USUAL,
)
