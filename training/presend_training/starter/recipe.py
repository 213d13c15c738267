"""The stages that turn MiniLM into the starter's encoder."""

from collections.abc import Sequence
from itertools import count, islice
from pathlib import Path

import torch

from presend.dictionary.preprocessor import Preprocessor
from presend.files.example import Example
from presend.models.tokens import load_tokenizer
from presend_training.encoder.exits import Exit, fit_exits
from presend_training.encoder.loop import Stage, run_stage
from presend_training.encoder.network import Network, frozen_copy, pretrained
from presend_training.encoder.pruning import prune
from presend_training.encoder.splicing import splice
from presend_training.encoder.stages import interleave, prepare, shuffled_passes
from presend_training.encoder.targets import TrainingRow
from presend_training.encoder.teacher import Teacher
from presend_training.encoder.teacher_scores import score_with_teacher
from presend_training.forests.fit import SEED
from presend_training.starter import selection

# How many of the layers' 10.6 million weights each round of pruning leaves, and how many rows the
# network is then retrained on, for each chat row.
_PRUNING_ROUNDS = (7_000_000, 1.0), (5_400_000, 2.0), (4_000_000, 11.0)
_ROWS_TO_WEIGH_CUTS = 5_000


class Recipe:
    def __init__(self, rows: selection.Rows, preprocessor: Preprocessor, work: Path) -> None:
        self._rows, self._preprocessor, self._work = rows, preprocessor, work
        torch.manual_seed(SEED)
        self._network, published = pretrained()
        self.tokenizer_data: bytes = published.to_str().encode()
        self._tokenizer = load_tokenizer(self.tokenizer_data, "the published tokenizer")

    def run(self) -> Network:
        self._learn_from_labels()
        self._learn_from(self._teacher())
        self._prune()
        return self._network

    def exits(self) -> list[Exit]:
        fitting = self._public(selection.scaled(selection.DISTILLED, 0.25), "exits")
        fitting += self._prepare(self._rows.chat("train", "hard", "transfer", "corrections")[::2])
        tuning = self._rows.drawn("dev", selection.TUNING, "tuning") + self._rows.chat("dev")
        return fit_exits(self._network, self._tokenizer, fitting, self._prepare(tuning))

    def _learn_from_labels(self) -> None:
        self._train(self._network, Stage("broad", self._public(selection.BROAD, "broad"), 1.3e-4))
        chat = self._prepare(self._rows.chat("train"))
        replay = self._public(selection.REPLAY, "chat")
        self._train(self._network, Stage("chat", interleave(chat, 2, replay, SEED), 1.2e-4))
        chat += self._prepare(self._rows.chat("hard"))
        replay = self._public(selection.scaled(selection.REPLAY, 0.5), "hard")
        self._train(self._network, Stage("hard", interleave(chat, 2, replay, SEED + 1), 8e-5))

    def _teacher(self) -> Teacher:
        torch.manual_seed(SEED)
        teacher = Teacher(self._tokenizer)
        chat = self._prepare(self._rows.chat("train", "hard"))
        rows = interleave(chat, 2, self._public(selection.TEACHER, "teacher"), SEED)
        self._train(teacher, Stage("teacher", rows, 6e-5, batch_scale=2))
        return teacher

    def _learn_from(self, teacher: Teacher) -> None:
        fresh = self._prepare(self._rows.chat("transfer"))
        chat = self._prepare(self._rows.chat("train", "hard")) + fresh
        public = self._public(selection.DISTILLED, "distilled")
        rows = interleave(chat, 1, public, SEED + 2) + fresh
        rows += splice(chat, len(chat) * 2 // 3, SEED)
        rows += splice(public, len(public) // 6, SEED)
        teacher_scores = score_with_teacher(teacher, self._tokenizer, rows, self._work)
        stage = Stage("distilled", shuffled_passes(rows, 2, SEED), 1.2e-4, 2, teacher_scores)
        self._train(self._network, stage)

    def _prune(self) -> None:
        original = frozen_copy(self._network)
        chat = self._prepare(self._rows.chat("train", "hard", "transfer"))
        corrections = self._prepare(self._rows.chat("corrections"))

        def one_pass(seed: int) -> list[TrainingRow]:
            public = self._public(selection.DISTILLED, f"slim {seed}")
            # The corrections aren't spliced, since only the original could label the result.
            spliced = splice(chat, len(chat) * 2 // 3, seed) + splice(
                public, len(public) // 6, seed
            )
            return interleave(chat + 2 * corrections, 1, public + spliced, seed)

        rows = (row for seed in count(SEED + 3) for row in one_pass(seed))
        for number, (weights, visits) in enumerate(_PRUNING_ROUNDS, 1):
            recovery = list(islice(rows, round(visits * len(chat))))
            prune(self._network, self._tokenizer, recovery[:_ROWS_TO_WEIGH_CUTS], weights)
            self._train(
                self._network, Stage(f"slim-{number}", recovery, 3e-4, 2, original=original)
            )

    def _train(self, network: Network, stage: Stage) -> None:
        run_stage(network, self._tokenizer, stage, self._work, SEED)

    def _public(self, quotas: selection.Quotas, purpose: str) -> list[TrainingRow]:
        return self._prepare(self._rows.drawn("train", quotas, purpose))

    def _prepare(self, examples: Sequence[Example]) -> list[TrainingRow]:
        return prepare(examples, self._preprocessor)
