from dialects.plan.vocabulary import Vocabulary

VOCABULARY = Vocabulary()
