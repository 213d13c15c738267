"""A signal, and the names of all that there are."""

from dataclasses import dataclass

from presend.models.categories import SIGNALS as MODEL_SIGNALS

PATTERN_SIGNALS = ("phone", "email", "handle", "link", "suspicious_link", "payment_address")
CONTEXT_SIGNALS = ("split_message", "after_refusal", "welcomed")
ACTIVITY_SIGNALS = ("high_rate", "repeated_text", "many_recipients")
SIGNAL_NAMES = (*PATTERN_SIGNALS, *MODEL_SIGNALS, *CONTEXT_SIGNALS, *ACTIVITY_SIGNALS)

# The score from which a signal or a category counts as present.
PRESENT = 0.5


@dataclass(frozen=True, slots=True)
class Signal:
    """A fact about a message. A pattern's offsets are half-open and count code points."""

    name: str
    score: float
    start: int | None = None
    end: int | None = None
