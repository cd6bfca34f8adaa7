from dialects.code.writing.agreement import Builtins
from dialects.plan.semantics import Semantics

# The reader takes fish's lists and builtins apart, into expansions that work on whole arrays and count from 1.
SEMANTICS = Semantics(host_variable="HOST", arrays=("match",), builtins=Builtins(frozenset({"whence"}), {}))
