"""The kinds of harm that dictionary entries, models and policies name."""

CATEGORIES = ("profanity", "insult", "sexual", "hate", "misogyny", "threat", "self_harm", "spam")

MISOGYNY_TYPES = ("threats", "derogation", "animosity", "prejudiced_discussion")
