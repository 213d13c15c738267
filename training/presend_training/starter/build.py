"""The starter bundle's whole recipe."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import FLAG_WORDS, LEMMAS, POLICY, Manifest
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import Preprocessor
from presend.files.example import Example
from presend.files.policy_template import write_preset
from presend.files.word_file import read_entries
from presend.models.specs import VotingEncoder, VotingForest
from presend.text.cleaners import CLEANERS
from presend.text.english import English
from presend_training.chat.rows import SOURCE as CHAT
from presend_training.checking import confusion_on, lemmatize_all
from presend_training.encoder.calibration import calibrate
from presend_training.encoder.exits import AllowedLoss, fit_cuts
from presend_training.encoder.export import to_onnx
from presend_training.encoder.stages import prepare
from presend_training.forests.fit import ForestSettings, balancing_weights, fit_forest
from presend_training.forests.parity import prove_parity
from presend_training.starter import selection
from presend_training.starter.lemma_table import build_english, wordnet_lemmas
from presend_training.starter.recipe import HARD_ROUNDS, Recipe
from presend_training.starter.wordnet import open_wordnet

_FOREST = VotingForest(
    name="starter-forest", vectorizer="vectorizer.joblib", forest="forest.joblib"
)
_ENCODER = VotingEncoder(name="starter-encoder", heads=2)
_FORMAT = _CLEANER = 2
_CHAT_WEIGHT_IN_FOREST = 2.0
_EMPHASIS = {CHAT: 3.0, "sms_spam": 3.0, "chitchat": 0.3, "okcupid": 0.3, "xpersona": 0.3}
# The default threshold is the lowest that keeps within all of these, on development rows.
_FALSE_ALARM_LIMITS = {CHAT: 0.05, "chitchat": 0.004, "xpersona": 0.006, "sms_spam": 0.045}
_LOST_AT_AN_EXIT = AllowedLoss(harmful=0.005, with_a_signal=0.01)


class StarterBuild:
    def __init__(self, public: Sequence[Example], work: Path, sample: int | None = None) -> None:
        """`sample` caps each set of rows, for a quick trial of the whole path."""
        self._rows = selection.Rows(public, sample)
        self._words = Path(__file__).with_name(FLAG_WORDS).read_bytes()
        entries = read_entries(self._words, FLAG_WORDS)
        with open_wordnet() as wordnet:
            lemmas = wordnet_lemmas(wordnet)
        english = [example for example in self._rows.training if example.language == "en"]
        self._english: English = build_english(lemmas, english, entries)
        self._preprocessor = Preprocessor(Dictionary(entries, self._english), CLEANERS[_CLEANER])
        self._recipe = Recipe(self._rows, self._preprocessor, work)

    def run(self) -> Contents:
        self._recipe.train_broadly()
        for earlier_rounds in range(HARD_ROUNDS):
            self._recipe.train_on_hard_rows(earlier_rounds)
        return self.assemble()

    def assemble(self) -> Contents:
        """Exports the encoder as it stands, fits the forest, and calibrates the two."""
        tuning, chat = self._rows.for_tuning(), self._rows.chat("dev")
        files = {
            FLAG_WORDS: self._words,
            POLICY: write_preset("default"),
            LEMMAS: self._english.to_bytes(),
            _ENCODER.model: self._encoder_file(tuning),
            _ENCODER.tokenizer: self._recipe.tokenizer_data,
            **self._forest_files(),
        }
        manifest = Manifest(format=_FORMAT, cleaner=_CLEANER, models=(_FOREST, _ENCODER))
        contents = Contents.of(manifest, files)
        contents = calibrate(contents, tuning, _EMPHASIS, _FALSE_ALARM_LIMITS, refit_scales=True)

        bundle = Bundle(contents)
        prove_parity(contents, bundle, [example.text for example in chat])
        quality = {"private_chat_dev": confusion_on(bundle, chat, "Measuring").to_dict()}
        return contents.changed({}, contents.manifest.model_copy(update={"quality": quality}))

    def _encoder_file(self, tuning: Sequence[Example]) -> bytes:
        network, tokenizer = self._recipe.network, self._recipe.tokenizer
        rows = prepare(tuning, self._preprocessor)
        return to_onnx(
            network, tokenizer, rows, fit_cuts(network, tokenizer, rows, _LOST_AT_AN_EXIT)
        )

    def _forest_files(self) -> dict[str, bytes]:
        rows = self._rows.for_the_forest()
        # Rows that are only presumed harmless do swear now and then.
        rows = [row for row in rows if row.harmful or not self._swears(row)]
        lemmas = lemmatize_all([row.text for row in rows], self._preprocessor)
        labels = np.array([int(bool(row.harmful)) for row in rows])
        weights = np.array([_CHAT_WEIGHT_IN_FOREST if row.source == CHAT else 1 for row in rows])
        # Harmless rows far outnumber the others, which would keep plain abuse under one half.
        weights *= balancing_weights(labels, strength=0.5)
        return fit_forest(lemmas, labels, weights, ForestSettings(), "Fitting").files(
            *_FOREST.files
        )

    def _swears(self, row: Example) -> bool:
        hits = self._preprocessor.dictionary.find(row.text.lower()) if row.source != CHAT else ()
        return any(hit.entry.severity != "mild" for hit in hits)
