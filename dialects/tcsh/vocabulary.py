from dialects.plan.vocabulary import Vocabulary

# The reader gives tcsh's own variables the names that other shells have for them.
VOCABULARY = Vocabulary(startup_files=("login",))
