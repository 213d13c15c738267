"""The stages that turn a multilingual MiniLM into the starter's encoder."""

import random
from collections.abc import Sequence
from pathlib import Path

import torch

from presend.dictionary.preprocessor import Preprocessor
from presend.files.example import Example
from presend.models.tokens import load_tokenizer
from presend_training.chat.rows import Part
from presend_training.encoder.disguises import vary
from presend_training.encoder.loop import Stage, run_stage
from presend_training.encoder.pretrained import pretrained
from presend_training.encoder.stages import interleave, prepare
from presend_training.encoder.targets import TrainingRow
from presend_training.forests.fit import SEED
from presend_training.starter import selection
from presend_training.starter.mining import false_alarms, fragments

# The second round mines what the first left, and what it brought about.
HARD_ROUNDS = 2
_HARD_RATES = 9e-5, 8e-5
_PASSES_OVER_MINED = 2
# One in this many of the harmless rows also gives a fragment.
_ROWS_TO_A_FRAGMENT = 12
_DISGUISED_IN_CHAT, _DISGUISED_IN_PUBLIC = 0.13, 0.02
# Of the public rows that are as short as chat, this share gets typos and small talk too.
_SHORT, _AUGMENTED_SHARE = 90, 0.3


class Recipe:
    def __init__(self, rows: selection.Rows, preprocessor: Preprocessor, work: Path) -> None:
        self._rows, self._preprocessor, self._work = rows, preprocessor, work
        torch.manual_seed(SEED)
        self.network, self.tokenizer_data = pretrained()
        self.tokenizer = load_tokenizer(self.tokenizer_data, "the published tokenizer")

    def train_broadly(self) -> None:
        """People's text in every language, with our chat rows."""
        chance = random.Random(SEED)
        chat = self._chat(["train", "labelled/train"], chance)
        rows = _mixed(chat, self._public(self._rows.drawn("broad"), chance), chance)
        self._train(Stage("broad", rows, 1.3e-4, last_rate=9e-5))

    def train_on_hard_rows(self, earlier_rounds: int) -> None:
        """Its own false alarms and our rows, the hard ones twice, with people's text again."""
        chance = random.Random(SEED + 1 + earlier_rounds)
        chat = self._chat(["train", "labelled/train", "labelled/hard", "labelled/hard"], chance)
        searched = self._rows.drawn("mined", earlier_rounds) + self._rows.naming_people()
        harmless = [row for row in self._public(searched, chance) if row.spans == ()]
        focus = chat + _PASSES_OVER_MINED * false_alarms(self.network, self.tokenizer, harmless)
        public = self._public(self._rows.drawn("hard", earlier_rounds), chance)
        public += fragments(harmless[::_ROWS_TO_A_FRAGMENT], chance)
        rows = _mixed(focus, public, chance)
        self._train(Stage(f"hard-{earlier_rounds + 1}", rows, _HARD_RATES[earlier_rounds]))

    def _chat(self, parts: Sequence[Part], chance: random.Random) -> list[TrainingRow]:
        examples = [vary(each, _DISGUISED_IN_CHAT, chance) for each in self._rows.chat(*parts)]
        return prepare(examples, self._preprocessor)

    def _public(self, drawn: Sequence[Example], chance: random.Random) -> list[TrainingRow]:
        examples = [vary(each, _DISGUISED_IN_PUBLIC, chance) for each in drawn]
        return prepare(examples, self._preprocessor)

    def _train(self, stage: Stage) -> None:
        run_stage(self.network, self.tokenizer, stage, self._work, SEED)


def _mixed(
    focus: list[TrainingRow], public: list[TrainingRow], chance: random.Random
) -> list[TrainingRow]:
    augmented: list[TrainingRow] = []
    plain: list[TrainingRow] = []
    for row in public:
        is_augmented = len(row.text) < _SHORT and chance.random() < _AUGMENTED_SHARE
        (augmented if is_augmented else plain).append(row)
    return interleave(focus + augmented, 1, plain, chance.getrandbits(32))
