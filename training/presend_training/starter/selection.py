"""Which rows each of the starter's models learns from."""

import random
from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, get_args

from presend.files.example import Example
from presend_training.chat import read_chat
from presend_training.chat.rows import Part
from presend_training.encoder.disguises import names_an_identity
from presend_training.forests.fit import SEED

# The encoder's two stages, the rows that are searched for false alarms, and the forest.
Purpose = Literal["broad", "hard", "mined", "forest"]

# For each purpose, how many harmful rows of a source and how many others. The forest gets no hate
# set: their harmless rows are unknown, and without those it learns that naming a group is abuse.
_NONE = 0, 0
_QUOTAS = {
    "edos":                    ((4500, 9000), (2900, 6400), _NONE, _NONE),
    "dynahate":                ((11000, 11000), (4250, 4250), _NONE, _NONE),
    "measuring_hate":          ((2500, 2500), (550, 550), _NONE, _NONE),
    "hatemoji_build":          ((1200, 1200), (350, 350), _NONE, _NONE),
    "hatexplain":              ((2500, 2000), (450, 450), _NONE, _NONE),
    "implicit_hate":           ((2500, 3000), (550, 550), _NONE, _NONE),
    "guest_misogyny":          ((300, 1200), (100, 350), _NONE, _NONE),
    "toxic_spans":             ((5000, 0), (1950, 0), _NONE, (2000, 0)),
    "civil_comments":          ((2000, 1200), (550, 350), _NONE, _NONE),
    "sbic":                    ((3900, 3300), (1100, 900), _NONE, (1500, 1500)),
    "convabuse":               ((400, 1100), (350, 950), _NONE, (200, 1100)),
    "toxichat":                ((1200, 2900), (700, 1600), _NONE, (700, 1500)),
    "davidson":                ((3500, 3200), (1100, 850), _NONE, (2500, 1500)),
    "jigsaw_more":             ((6000, 7500), (2200, 2750), _NONE, (3000, 3000)),
    "jigsaw_sample":           ((300, 1000), (150, 300), _NONE, _NONE),
    "jigsaw_toxic_lowercased": ((2000, 1000), (550, 300), _NONE, (1000, 500)),
    "wiki_context":            ((150, 1500), (100, 300), _NONE, _NONE),
    "paradetox":               ((3000, 1500), (1100, 300), _NONE, (2000, 1000)),
    "sms_spam":                ((700, 3500), (600, 3000), (0, 3500), (450, 2000)),
    "smishing":                ((350, 340), (300, 300), _NONE, (230, 300)),
    "jigsaw_multilingual":     ((1700, 3300), (950, 1300), _NONE, (1000, 2000)),
    "told_br":                 ((3500, 7000), (1650, 2500), _NONE, (1500, 2500)),
    "germeval2018":            ((1500, 3000), (850, 1400), _NONE, (700, 1500)),
    "gahd":                    ((3200, 4400), (1100, 1400), _NONE, _NONE),
    "ftr_french":              ((800, 1600), (350, 550), _NONE, _NONE),
    "uli":                     ((4000, 5000), (1400, 1650), _NONE, (1000, 2000)),
    "roman_urdu":              ((3200, 3800), (1100, 1400), _NONE, (1500, 2500)),
    "chitchat":                ((0, 14000), (0, 6600), (0, 45000), (0, 16000)),
    "goemotions":              ((0, 7000), (0, 2200), _NONE, (0, 4000)),
    "okcupid":                 ((0, 4000), (0, 1650), (0, 6000), (0, 2000)),
    "topical_chat":            ((0, 3000), (0, 850), (0, 3000), (0, 1000)),
    "xpersona":                ((0, 8000), (0, 3300), (0, 12000), (0, 5000)),
    "tatoeba":                 ((0, 7000), (0, 2750), (0, 3500), (0, 5000)),
}  # fmt: skip
_EVERYDAY = "chitchat", "okcupid", "topical_chat", "xpersona"
# Chat is short, and a long row takes the time of several.
_MOST_CHARACTERS = 420
# Rows in other languages only teach that theirs is none of ours.
_OTHER_LANGUAGE_SHARE = 0.15
# Development rows of each label, for the calibration. A false alarm is rare, so it takes many.
_TUNING_ROWS = 250
_MORE_TUNING_ROWS = {"chitchat": 5_000, "edos": 1_500, "okcupid": 1_500, "xpersona": 2_000}
_MORE_TUNING_ROWS |= {"topical_chat": 700, "sms_spam": 500}


class Rows:
    def __init__(self, public: Sequence[Example], sample: int | None) -> None:
        """`sample` caps each set of rows, for a quick trial of the whole path."""
        self._sample = sample
        # Test rows are dropped here, so that no part of the recipe can see one.
        self.training = [example for example in public if example.split == "train"]
        chance = random.Random(SEED)
        self._groups = _by_source_and_label(
            [
                example
                for example in self.training
                if len(example.text) <= _MOST_CHARACTERS
                and (example.language != "und" or _is_language_sample(example, chance))
            ]
        )
        development = [e for e in public if e.split == "dev" and e.language != "und"]
        self._development = _by_source_and_label(development)

    def drawn(self, purpose: Purpose, earlier_rounds: int = 0) -> list[Example]:
        """Each draw goes on through a source where the last stopped, before any row repeats."""
        column, drawn = get_args(Purpose).index(purpose), []
        for (source, is_harmful), rows in self._groups.items():
            counts = [pair[not is_harmful] for pair in _QUOTAS[source]]
            first = sum(counts[:column]) + earlier_rounds * sum(counts[1:3])
            drawn += [rows[i % len(rows)] for i in range(first, first + counts[column])]
        return self._shuffled(drawn)

    def naming_people(self) -> list[Example]:
        """Everyday rows with a word such as "gay", which the sets of abuse mostly use badly."""
        rows = (row for source in _EVERYDAY for row in self._groups.get((source, False), ()))
        return self._shuffled([row for row in rows if names_an_identity(row.text)])

    def for_tuning(self) -> list[Example]:
        drawn = []
        for (source, _), rows in self._development.items():
            drawn += rows[: _MORE_TUNING_ROWS.get(source, _TUNING_ROWS)]
        return self._shuffled(drawn) + self.chat("dev", "labelled/dev")

    def for_the_forest(self) -> list[Example]:
        return self.drawn("forest") + self.chat("train", "labelled/train", "labelled/hard")

    def chat(self, *parts: Part) -> list[Example]:
        return self._shuffled([example for part in parts for example in read_chat(part)])

    def _shuffled(self, examples: list[Example]) -> list[Example]:
        random.Random(SEED).shuffle(examples)
        return examples[: self._sample]


def _is_language_sample(example: Example, chance: random.Random) -> bool:
    return not example.harmful and chance.random() < _OTHER_LANGUAGE_SHARE


def _by_source_and_label(examples: Sequence[Example]) -> dict[tuple[str, bool], list[Example]]:
    groups = defaultdict(list)
    for example in examples:
        groups[example.source, bool(example.harmful)].append(example)
    for (source, _), rows in groups.items():
        random.Random(source).shuffle(rows)
    return dict(sorted(groups.items()))
