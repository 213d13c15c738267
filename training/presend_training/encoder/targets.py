"""The encoder's targets for each row, and their weights in the loss."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from presend.dictionary.entry import SEVERITIES
from presend.dictionary.preprocessor import PreparedMessage, Preprocessor
from presend.files.example import Example
from presend.models.categories import CATEGORIES, MISOGYNY_TYPES
from presend.models.windows import windows
from presend.result import Match
from presend_training.chat.rows import SOURCE as CHAT

# Sets that only rule out hate or sexism: the risk of their negatives that don't swear, and its
# weight. Left unlabelled, they would teach the overall risk that naming a group is abuse.
_NARROW_NEGATIVES = {
    "dynahate": (0.1, 0.7),
    "hatemoji_build": (0.1, 0.7),
    "edos": (0.2, 0.4),
    "measuring_hate": (0.25, 0.4),
}
# Reddit comments and polite rewrites of insults are only mostly harmless.
_DOUBTFUL_NEGATIVES = {"goemotions": 0.6, "paradetox": 0.3}
_HATE_SETS = ("dynahate", "hatemoji_build", "measuring_hate")
_SETS_WITHOUT_SPAM = (
    *_HATE_SETS, "edos", "toxic_spans", "sbic", "convabuse", "davidson", "paradetox", "chitchat",
    "jigsaw_sample", "jigsaw_toxic_lowercased", "wiki_context", "goemotions",
)  # fmt: skip
_INFERRED_WEIGHT = 0.3
_TRUSTED = CHAT, "chitchat"


@dataclass(frozen=True, slots=True)
class TrainingRow:
    """One window of cleaned text. Targets and weights are for the risk, then each category."""

    text: str
    targets: np.ndarray
    weights: np.ndarray
    misogyny_type: int = -1
    # Offending ranges of `text`, or None where they aren't labelled.
    spans: tuple[tuple[int, int], ...] | None = None
    # Whether the label is likelier to be right than a trained network that disputes it.
    is_trusted: bool = False


def training_rows(example: Example, preprocessor: Preprocessor) -> Iterator[TrainingRow]:
    prepared = PreparedMessage(example.text, preprocessor.dictionary)
    cleaned = prepared.cleaned(preprocessor.cleaner)
    if not cleaned.text.strip():
        return
    ranges = windows(cleaned.text)
    matches = prepared.matches(SEVERITIES)
    for number, (start, end) in enumerate(ranges):
        first, last = cleaned.original_span(start, end)
        inside = [match for match in matches if first <= match.start < last]
        spans = None
        if example.spans is not None:
            marked = [
                any(
                    low < cleaned.ends[i] and cleaned.starts[i] < high
                    for low, high in example.spans
                )
                for i in range(start, end)
            ]
            edges = np.flatnonzero(np.diff([0, *marked, 0])).tolist()
            spans = tuple(zip(edges[::2], edges[1::2], strict=True))
        elif example.harmful is False and not inside:
            spans = ()
        # A long message's label may be about any part, so only a part that shows why is taught.
        is_evident = bool(spans) or (example.spans is None and bool(inside))
        is_chosen = number == 0 and (len(ranges) <= 2 or not example.harmful)
        if is_chosen or (example.harmful and is_evident and number < 3):
            targets, weights = _targets(example, inside)
            kind = MISOGYNY_TYPES.index(example.misogyny_type) if example.misogyny_type else -1
            is_trusted = example.source in _TRUSTED and not inside
            yield TrainingRow(cleaned.text[start:end], targets, weights, kind, spans, is_trusted)


def _targets(example: Example, matches: list[Match]) -> tuple[np.ndarray, np.ndarray]:
    swears = any(match.severity != "mild" for match in matches)
    known = {name: (share, 1.0) for name, share in example.categories.items()}
    if example.harmful is False and not swears:
        known = dict.fromkeys(CATEGORIES, (0.0, _INFERRED_WEIGHT)) | known
    if example.source in _SETS_WITHOUT_SPAM:
        known.setdefault("spam", (0.0, _INFERRED_WEIGHT))
    if example.source in _HATE_SETS and example.categories.get("hate") == 0:
        known.setdefault("misogyny", (0.0, _INFERRED_WEIGHT))
    if example.categories.get("misogyny") == 1 and example.categories.get("hate") == 0:
        # The public hate sets count women as a group, so this 0 would contradict them.
        del known["hate"]
    if any(match.category in ("profanity", "insult") for match in matches):
        known["profanity"] = (1.0 if swears else 0.6, 1.0)
    elif not matches:
        known.setdefault("profanity", (0.0, _INFERRED_WEIGHT))
    pairs = [_risk(example, swears), *(known.get(name, (0.0, 0.0)) for name in CATEGORIES)]
    targets, weights = np.array(pairs, np.float32).T
    return targets, weights


def _risk(example: Example, swears: bool) -> tuple[float, float]:
    if example.harmful is None:
        return (0.0, 0.0) if swears else _NARROW_NEGATIVES.get(example.source, (0.0, 0.0))
    if swears and not example.harmful and example.group == "presumed":
        return 0.0, 0.0
    label = float(example.harmful)
    if example.agreement is not None:
        label = (label + example.agreement) / 2
    return label, 1.0 if example.harmful else _DOUBTFUL_NEGATIVES.get(example.source, 1.0)
