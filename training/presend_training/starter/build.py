"""The starter bundle's whole recipe."""

import random
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch

from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import FLAG_WORDS, LEMMAS, POLICY, Manifest
from presend.dictionary.matcher import Dictionary
from presend.dictionary.word_file import read_entries
from presend.models.specs import Blend, VotingEncoder, VotingForest
from presend.models.tokens import load_tokenizer
from presend.policy.policy_file import write_preset
from presend.text.english import English
from presend_training.chat import read_chat
from presend_training.chat.rows import SOURCE as CHAT
from presend_training.checking import confusion_on, lemmatize_all
from presend_training.encoder.calibration import calibrate
from presend_training.encoder.export import to_onnx
from presend_training.encoder.loop import Stage, run_stage
from presend_training.encoder.network import pretrained
from presend_training.encoder.stages import interleave, prepare
from presend_training.encoder.targets import Lesson
from presend_training.example import Example, Split
from presend_training.forests.fit import SEED, Recipe, fit_forest
from presend_training.forests.parity import prove_parity
from presend_training.starter import selection
from presend_training.starter.lemma_table import build_english, wordnet_lemmas
from presend_training.starter.wordnet import open_wordnet

_FOREST = VotingForest(
    name="starter-forest", vectorizer="vectorizer.joblib", forest="forest.joblib"
)
_ENCODER = VotingEncoder(name="starter-encoder")
_CHAT_WEIGHT_IN_FOREST = 2.0
_EMPHASIS = {CHAT: 3.0, "chitchat": 0.3}
# The default threshold is the lowest that keeps within both, on development rows.
_FALSE_ALARM_LIMITS = {CHAT: 0.035, "chitchat": 0.008}


class StarterBuild:
    def __init__(self, public: Sequence[Example], work: Path, sample: int | None = None) -> None:
        """`sample` caps each set of rows, for a quick trial of the whole path."""
        self._work, self._sample = work, sample
        # Test rows are dropped here, so that nothing below can see one.
        self._public: dict[Split, list[Example]] = {
            "train": [example for example in public if example.split == "train"],
            "dev": [example for example in public if example.split == "dev"],
        }
        self._words = Path(__file__).with_name(FLAG_WORDS).read_bytes()
        entries = read_entries(self._words, FLAG_WORDS)
        with open_wordnet() as wordnet:
            lemmas = wordnet_lemmas(wordnet)
        harmless = (example.text for example in self._public["train"] if example.harmful is False)
        self._english: English = build_english(lemmas, harmless, entries)
        self._dictionary = Dictionary(entries, self._english)

    def run(self) -> Contents:
        files = {
            FLAG_WORDS: self._words,
            POLICY: write_preset("default"),
            LEMMAS: self._english.to_bytes(),
            **self._encoder_files(),
            **self._forest_files(),
        }
        manifest = Manifest(models=(_FOREST, _ENCODER), blend=Blend(english_only=True))
        chat = self._capped(read_chat("dev"))
        tuning = self._drawn("dev", selection.TUNING, "tuning") + chat
        # Other languages never reach the voters, so they have no say in the threshold.
        tuning = [example for example in tuning if example.group != "other_language"]
        contents = Contents.of(manifest, files)
        contents = calibrate(contents, tuning, _EMPHASIS, _FALSE_ALARM_LIMITS, refit_scales=True)

        bundle = Bundle(contents)
        prove_parity(contents, bundle, [example.text for example in tuning])
        quality = {"private_chat_dev": confusion_on(bundle, chat, "Measuring").to_dict()}
        return contents.changed({}, contents.manifest.model_copy(update={"quality": quality}))

    def _encoder_files(self) -> dict[str, bytes]:
        torch.manual_seed(SEED)
        network, published = pretrained()
        tokenizer_data = published.to_str().encode()
        tokenizer = load_tokenizer(tokenizer_data, _ENCODER.tokenizer)

        def teach(name: str, lessons: list[Lesson], learning_rate: float) -> None:
            run_stage(network, tokenizer, Stage(name, lessons, learning_rate), self._work, SEED)

        teach("broad", self._lessons(self._drawn("train", selection.BROAD, "broad")), 1.3e-4)
        chat = self._lessons(self._capped(read_chat("train")))
        replay = self._lessons(self._drawn("train", selection.REPLAY, "chat"))
        teach("chat", interleave(chat, 2, replay, SEED), 1.2e-4)
        hard = self._lessons(self._capped(read_chat("hard")))
        replay = self._lessons(
            self._drawn("train", selection.scaled(selection.REPLAY, 0.5), "hard")
        )
        teach("hard", interleave(chat + hard, 2, replay, SEED + 1), 8e-5)
        return {_ENCODER.model: to_onnx(network), _ENCODER.tokenizer: tokenizer_data}

    def _forest_files(self) -> dict[str, bytes]:
        rows = self._drawn("train", selection.FOREST, "forest")
        rows += self._capped(read_chat("train") + read_chat("hard"))
        # Rows that are only presumed harmless do swear now and then.
        rows = [row for row in rows if row.harmful or not self._swears(row)]
        lemmas = lemmatize_all([row.text for row in rows], self._dictionary, self._english)
        labels = np.array([int(bool(row.harmful)) for row in rows])
        weights = np.array([_CHAT_WEIGHT_IN_FOREST if row.source == CHAT else 1 for row in rows])
        return fit_forest(lemmas, labels, weights, Recipe(), "Fitting").files(*_FOREST.files)

    def _swears(self, row: Example) -> bool:
        hits = self._dictionary.find(row.text.lower()) if row.source != CHAT else ()
        return any(hit.entry.severity != "mild" for hit in hits)

    def _lessons(self, examples: Sequence[Example]) -> list[Lesson]:
        return prepare(examples, self._dictionary, self._english)

    def _drawn(self, split: Split, quotas: selection.Quotas, purpose: str) -> list[Example]:
        return selection.draw(self._public[split], quotas, purpose)[: self._sample]

    def _capped(self, examples: list[Example]) -> list[Example]:
        random.Random(SEED).shuffle(examples)
        return examples[: self._sample]
