from dialects.plan.vocabulary import Vocabulary

# The reader gives fish's own variables the names that other shells have for them.
VOCABULARY = Vocabulary(frameworks=("oh-my-fish", r"\bfisher\b"), startup_files=("fishrc",))
