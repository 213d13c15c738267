"""A signal, and the names of all that there are."""

from dataclasses import dataclass

from presend.models.categories import IMAGE_CATEGORIES
from presend.models.categories import SIGNALS as MODEL_SIGNALS

PATTERN_SIGNALS = ("phone", "email", "handle", "link", "suspicious_link", "payment_address")
CONTEXT_SIGNALS = ("split_message", "after_refusal", "welcomed")
ACTIVITY_SIGNALS = ("high_rate", "many_recipients", "repeated_text")
SIGNAL_NAMES = (*PATTERN_SIGNALS, *MODEL_SIGNALS, *CONTEXT_SIGNALS, *ACTIVITY_SIGNALS, "bad_ip")

_MESSAGE_COUNTS = ("mild_words", "strong_words", "severe_words", "aimed_words", "contact_details")
_CONTEXT_COUNTS = (
    *("context_length", "messages_since_refusal", "goodbyes", "abuse_received"),
    *("messages_per_minute", "new_recipients", "copies"),
)
COUNTS = (*_MESSAGE_COUNTS, *_CONTEXT_COUNTS)
# These can't be seen in the message itself.
_ADDRESS_FACTS = "bad_ip", "country"
CONTEXT_FACTS = frozenset((*CONTEXT_SIGNALS, *ACTIVITY_SIGNALS, *_CONTEXT_COUNTS, *_ADDRESS_FACTS))
# All that is known of a photo.
PHOTO_FACTS = frozenset((*IMAGE_CATEGORIES, *_ADDRESS_FACTS))

# The score from which a signal or a category counts as present.
PRESENT = 0.5
# After a no, a come-on that scores only this is meant as one.
FAINT = 0.1


@dataclass(frozen=True, slots=True)
class Signal:
    """A fact about a message. A pattern's offsets are half-open and count code points."""

    name: str
    score: float
    start: int | None = None
    end: int | None = None
