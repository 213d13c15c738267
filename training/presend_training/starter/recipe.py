"""The two stages that turn a multilingual MiniLM into the starter's encoder."""

import random
from collections.abc import Sequence
from pathlib import Path

import torch

from presend.dictionary.preprocessor import Preprocessor
from presend.models.tokens import load_tokenizer
from presend.runtime.progress import say
from presend_training.chat.rows import Part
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
_PASSES_OVER_MINED = 2


class Recipe:
    def __init__(self, rows: selection.Rows, preprocessor: Preprocessor, work: Path) -> None:
        self._rows, self._preprocessor, self._work = rows, preprocessor, work
        torch.manual_seed(SEED)
        self.network, self.tokenizer_data = pretrained()
        self.tokenizer = load_tokenizer(self.tokenizer_data, "the published tokenizer")

    def train_broadly(self) -> None:
        """People's text in every language, with our English chat rows."""
        chance = random.Random(SEED)
        rows = interleave(self._chat(["train"], chance), 1, self._public("broad", chance), SEED)
        self._train(Stage("broad", rows, 1.3e-4, last_rate=9e-5))

    def train_on_hard_rows(self) -> None:
        """Its own false alarms and our rows, the labelled ones twice, with people's text again."""
        chance = random.Random(SEED + 1)
        chat = self._chat(["train", "labelled/train", "labelled/train"], chance)
        public, harmless = self._public("hard", chance), self._public("mined", chance)
        focus = chat + _PASSES_OVER_MINED * self._false_alarms(harmless)
        self._train(Stage("hard", interleave(focus, 1, public, SEED + 1), 9e-5))

    def _false_alarms(self, rows: Sequence[TrainingRow]) -> list[TrainingRow]:
        rows = [row for row in rows if row.spans == ()]
        odds = infer(self.network, self.tokenizer, rows, lambda out: out.message[:, 0], "Mining")
        low, high = _MINED_RISKS
        mined = [r for r, risk in zip(rows, odds.sigmoid(), strict=True) if low < risk < high]
        say(f"{len(mined):,} of {len(rows):,} harmless rows score too high, and are trained on.")
        return mined

    def _chat(self, parts: Sequence[Part], chance: random.Random) -> list[TrainingRow]:
        examples = [disguise(example, chance) for example in self._rows.chat(*parts)]
        return prepare(examples, self._preprocessor)

    def _public(self, purpose: selection.Purpose, chance: random.Random) -> list[TrainingRow]:
        examples = [swap_identities(example, chance) for example in self._rows.drawn(purpose)]
        return prepare(examples, self._preprocessor)

    def _train(self, stage: Stage) -> None:
        run_stage(self.network, self.tokenizer, stage, self._work, SEED)
