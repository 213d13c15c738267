"""The two stages that turn a multilingual MiniLM into the starter's encoder."""

import random
from collections.abc import Sequence
from pathlib import Path

import torch

from presend.dictionary.preprocessor import Preprocessor
from presend.files.example import Example
from presend.models.tokens import load_tokenizer
from presend.runtime.progress import say
from presend_training.encoder.batches import infer
from presend_training.encoder.disguises import disguise, swap_identities
from presend_training.encoder.loop import Stage, run_stage
from presend_training.encoder.pretrained import pretrained
from presend_training.encoder.stages import interleave, prepare
from presend_training.encoder.targets import TrainingRow
from presend_training.forests.fit import SEED
from presend_training.starter import selection

# Risks of the mined rows. Past the upper one, text that was presumed harmless usually isn't.
_MINED_RISKS = 0.12, 0.93
_PASSES_OVER_MINED = _PASSES_OVER_LABELLED = 2


class Recipe:
    def __init__(self, rows: selection.Rows, preprocessor: Preprocessor, work: Path) -> None:
        self._rows, self._preprocessor, self._work = rows, preprocessor, work
        self._chance = random.Random(SEED)
        torch.manual_seed(SEED)
        self.network, self.tokenizer_data = pretrained()
        self.tokenizer = load_tokenizer(self.tokenizer_data, "the published tokenizer")

    def train_broadly(self) -> None:
        """People's text in every language, with our English chat rows."""
        rows = interleave(self._chat(self._rows.chat("train")), 1, self._public("broad"), SEED)
        self._train(Stage("broad", rows, 1.3e-4, last_rate=9e-5))

    def train_on_hard_rows(self) -> None:
        """Its own false alarms and the rest of our rows, with people's text again."""
        chat = self._rows.chat("train") + _PASSES_OVER_LABELLED * self._rows.chat("labelled/train")
        focus = self._chat(chat) + _PASSES_OVER_MINED * self._false_alarms()
        self._train(Stage("hard", interleave(focus, 1, self._public("hard"), SEED + 1), 9e-5))

    def _false_alarms(self) -> list[TrainingRow]:
        rows = [row for row in self._public("mined") if row.spans == ()]
        odds = infer(self.network, self.tokenizer, rows, lambda out: out.message[:, 0], "Mining")
        low, high = _MINED_RISKS
        mined = [r for r, risk in zip(rows, odds.sigmoid(), strict=True) if low < risk < high]
        say(f"{len(mined):,} of {len(rows):,} harmless rows score too high, and are trained on.")
        return mined

    def _chat(self, examples: Sequence[Example]) -> list[TrainingRow]:
        return prepare([disguise(each, self._chance) for each in examples], self._preprocessor)

    def _public(self, purpose: selection.Purpose) -> list[TrainingRow]:
        examples = [swap_identities(each, self._chance) for each in self._rows.drawn(purpose)]
        return prepare(examples, self._preprocessor)

    def _train(self, stage: Stage) -> None:
        run_stage(self.network, self.tokenizer, stage, self._work, SEED)
