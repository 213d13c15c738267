"""The encoder's targets for each row, and their weights in the loss."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from presend.dictionary.entry import SEVERITIES
from presend.dictionary.preprocessor import Match, PreparedMessage, Preprocessor
from presend.files.example import Example
from presend.models.categories import CATEGORIES, LANGUAGES, MISOGYNY_TYPES, SIGNALS
from presend.models.windows import windows
from presend_training.chat.rows import SOURCE as CHAT
from presend_training.corpora.row import PRESUMED

# Sets that only rule out hate or sexism: the risk of their negatives that don't swear, and its
# weight. Left unlabelled, they would teach the overall risk that naming a group is abuse.
_NARROW_NEGATIVES = {
    **dict.fromkeys(("dynahate", "hatemoji_build", "gahd"), (0.1, 0.7)),
    **dict.fromkeys(("edos", "guest_misogyny", "hatexplain"), (0.2, 0.4)),
    **dict.fromkeys(("measuring_hate", "implicit_hate", "ftr_french"), (0.25, 0.4)),
}
# Reddit comments and polite rewrites of insults are only mostly harmless.
_DOUBTFUL_NEGATIVES = {"goemotions": 0.6, "paradetox": 0.3}
_HATE_SETS = "dynahate", "hatemoji_build", "measuring_hate", "gahd"
_SPAM_SETS = "sms_spam", "smishing"
_INFERRED_WEIGHT = 0.3
# Unlabelled text is taken to have no signal, but everyday chat does refuse and flirt.
_ABSENT_SIGNALS = dict.fromkeys(SIGNALS, (0.0, 0.2)) | {
    "moves_off_platform": (0.0, 0.1),
    **dict.fromkeys(("refusal", "flirting"), (0.0, 0.05)),
}
_UNKNOWN = 0.0, 0.0
# Shorter text is often in no language at all: "ok", "lol".
_LEAST_LETTERS_OF_A_LANGUAGE = 8


@dataclass(frozen=True, slots=True)
class TrainingRow:
    """One window of cleaned text. Targets and weights are for the risk, categories and signals."""

    text: str
    targets: np.ndarray
    weights: np.ndarray
    misogyny_type: int = -1
    # Offending ranges of `text`, or None where they aren't labelled.
    spans: tuple[tuple[int, int], ...] | None = None
    language: int = -1


def training_rows(example: Example, preprocessor: Preprocessor) -> Iterator[TrainingRow]:
    prepared = PreparedMessage(example.text, preprocessor.dictionary)
    cleaned = prepared.cleaned(preprocessor.cleaner)
    if not cleaned.text.strip():
        return
    ranges = windows(cleaned.text)
    matches = prepared.matches(SEVERITIES)
    kind = MISOGYNY_TYPES.index(example.misogyny_type) if example.misogyny_type else -1
    has_language = example.language == "en" or len(cleaned.text) >= _LEAST_LETTERS_OF_A_LANGUAGE
    language = LANGUAGES.index(example.language) if example.language and has_language else -1
    for number, (start, end) in enumerate(ranges[:3]):
        first, last = cleaned.original_span(start, end)
        inside = [match for match in matches if first <= match.start < last]
        spans = None
        if example.spans is not None:
            own = (cleaned.own_span(*span) for span in example.spans)
            clipped = ((max(low, start) - start, min(high, end) - start) for low, high in own)
            spans = tuple((low, high) for low, high in clipped if low < high)
        elif example.harmful is False and not inside:
            spans = ()
        # A long message's label may be about any part, so only a part that shows why is taught.
        is_evident = bool(spans) or (example.spans is None and bool(inside))
        is_chosen = number == 0 and (len(ranges) <= 2 or not example.harmful)
        if is_chosen or (example.harmful and is_evident):
            targets, weights = _targets(example, inside)
            yield TrainingRow(cleaned.text[start:end], targets, weights, kind, spans, language)


def _targets(example: Example, matches: list[Match]) -> tuple[np.ndarray, np.ndarray]:
    swears = any(match.severity != "mild" for match in matches)
    known = {name: (share, 1.0) for name, share in example.categories.items()}
    if example.harmful is False and not swears:
        known = dict.fromkeys(CATEGORIES, (0.0, _INFERRED_WEIGHT)) | known
    if example.source not in (*_SPAM_SETS, "team"):
        known.setdefault("spam", (0.0, _INFERRED_WEIGHT))
    if example.source in _HATE_SETS and example.categories.get("hate") == 0:
        known.setdefault("misogyny", (0.0, _INFERRED_WEIGHT))
    if example.categories.get("misogyny") == 1 and example.categories.get("hate") == 0:
        # The public hate sets count women as a group, so this 0 would contradict them.
        del known["hate"]
    if any(match.category in ("profanity", "insult") for match in matches):
        known["profanity"] = (1.0 if swears else 0.6, 1.0)
    elif not matches and example.language == "en":
        known.setdefault("profanity", (0.0, _INFERRED_WEIGHT))
    if example.source not in (CHAT, "team", *_SPAM_SETS):
        known |= _ABSENT_SIGNALS
    # A signal is rare, so a row that has one weighs more.
    known |= {name: (value, 1 + value / 2) for name, value in example.signals.items()}
    pairs = [_risk(example, swears), *(known.get(n, _UNKNOWN) for n in CATEGORIES + SIGNALS)]
    targets, weights = np.array(pairs, np.float32).T
    return targets, weights


def _risk(example: Example, swears: bool) -> tuple[float, float]:
    if example.harmful is None:
        return _UNKNOWN if swears else _NARROW_NEGATIVES.get(example.source, _UNKNOWN)
    if swears and not example.harmful and example.group == PRESUMED:
        return _UNKNOWN
    label = float(example.harmful)
    if example.agreement is not None:
        label = (label + example.agreement) / 2
    return label, 1.0 if example.harmful else _DOUBTFUL_NEGATIVES.get(example.source, 1.0)
