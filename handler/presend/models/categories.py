"""What the models score. Dictionary entries and policies use the same categories of harm."""

CATEGORIES = ("profanity", "insult", "sexual", "hate", "misogyny", "threat", "self_harm", "spam")

# What a provider can find in a photo.
IMAGE_CATEGORIES = ("nudity", "suggestive", "violence", "hate_symbols")

MISOGYNY_TYPES = ("threats", "derogation", "animosity", "prejudiced_discussion")

# Facts about a message that blame nobody, so none of them raises the risk.
SIGNALS = (
    *("asks_for_money", "moves_off_platform", "own_self_harm", "says_underage"),
    *("refusal", "flirting"),
)

# "und" is BCP 47's code for any other language.
LANGUAGES = ("en", "es", "pt", "fr", "de", "it", "hi", "und")
