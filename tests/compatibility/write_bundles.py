"""Trains the fixtures' tiny bundles. It imports the modules of commit 7d3ccf4: see README.md."""

# isort: skip_file
import random
import re
import string
from collections import Counter
from copy import deepcopy
from dataclasses import replace

import numpy as np
import torch
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_extraction.text import CountVectorizer
from tokenizers import BertWordPieceTokenizer
from torch.nn import functional

from compatibility.messages import CHAT, CLEANING
from presend.bundle.contents import Contents
from presend.bundle.folder import starter_folder
from presend.bundle.manifest import FLAG_WORDS, LEMMAS, POLICY, Manifest
from presend.categories import CATEGORIES, MISOGYNY_TYPES
from presend.dictionary.matcher import Dictionary
from presend.dictionary.word_file import read_entries, write_entries
from presend.models.specs import Blend, Calibration, CorrectingForest, Ramp
from presend.models.specs import VotingEncoder, VotingForest
from presend.policy.policy_file import write_preset
from presend.reading import MessageReading
from presend.text.clean import lemmatize
from presend.text.english import English
from presend_training.chat import read_chat
from presend_training.encoder.exits import Exit, _fit_head
from presend_training.encoder.export import to_onnx
from presend_training.encoder.network import OUTPUTS, SCORES, blank, pooled
from presend_training.forests.fit import Fitted, Recipe, fit_forest

WORDS = """term,category,severity,rule,also,language,note
shit,profanity,strong,,shite | shyt,,
glorp,insult,strong,,,,"Made up, and so are most of these"
zorblax,insult,severe,,,,
Zorblax Avenue,,,allow,,,
pillock,insult,mild,,wazzock,,
darn,profanity,mild,,,,
snerd,insult,strong,exact,,,
dick,sexual,strong,disguised,,,
slut,misogyny,severe,,,english,
*frak*,profanity,strong,,,,
gold digger,insult,strong,,,,
🖕,insult,strong,,,,
zipcoin,brand,strong,,,,A category of the team's own
"""
OWN_POLICY = """format = 1
preset = "relaxed"

[words]
mild = "warn"
strong = "block"

[models]
threshold = 0.55
action = "warn"

[categories.sexual]
threshold = "never"

[categories.hate]
threshold = 0.3
review = 0.4

[categories.threat]
review = 0.5
block = "never"

[categories.spam]
block = 0.7

[strikes]
mild = 0
strong = 3
severe = 6
expire_days = 45
warn_at = 5
restrict_at = 9
restrict_hours = 100
doubts_for_review = 2
"""
_FRAMES = "what a {}", "you are such a {}", "only a {} would do that", "ok {} whatever you say"


class Bundles:
    def __init__(self):
        self._rows = read_chat("train")
        self._english = self._small_lemma_table()
        entries = read_entries(WORDS.encode(), FLAG_WORDS)
        self._dictionary = Dictionary(entries, self._english)
        self._files = {FLAG_WORDS: write_entries(entries), LEMMAS: self._english.to_bytes()}
        self._readings = [self._cleaned(row.text) for row in self._rows]
        self._tokenizer = self._small_tokenizer()
        self._network, self._exit = self._trained_encoder()
        self.forest_only = self._forest_only()
        self.team = self._team()

    def cleaner_probe(self):
        """A forest fitted to noise, so that a change to nearly any token moves its exact score."""
        chance = random.Random(0)
        tokens = sorted({t for message in CLEANING for t in self._lemmas(message).split()})
        signs = ["?", "!", "$", "face", "rose"] * 6
        texts = [" ".join(chance.choices(tokens + signs, k=12)) for _ in range(3_000)]
        vectorizer = CountVectorizer(token_pattern=r"\S+")
        forest = RandomForestClassifier(40, max_leaf_nodes=70, max_features=1, random_state=0)
        forest.fit(vectorizer.fit_transform(texts), [chance.random() < 0.5 for _ in texts])
        spec = VotingForest(name="noise", vectorizer="vectorizer.joblib", forest="forest.joblib")
        files = self._files | _files(Fitted(vectorizer, forest), spec)
        manifest = Manifest(models=(spec.model_copy(update={"weight": 4.0}),))
        return Contents.of(manifest, files | {POLICY: write_preset("default")})

    def shaken(self):
        """The team's bundle with its encoder a little off, as another processor might run it."""
        for seed in range(8):
            torch.manual_seed(seed)
            network, sign = deepcopy(self._network), (-1) ** seed
            for weight in network.parameters():
                weight.data *= 1 + 0.001 * torch.randn_like(weight)
            network.message_head.bias.data += 0.02 * sign
            network.token_head.bias.data += 0.05 * sign
            door = replace(self._exit, cut=self._exit.cut + 0.1 * sign)
            yield self.team.changed({"encoder.onnx": to_onnx(network, [door])})

    def _small_lemma_table(self):
        whole = English.from_bytes((starter_folder() / LEMMAS).read_bytes())
        uses = Counter(w for row in self._rows for w in re.findall("[a-z]+", row.text.lower()))
        words = {word for word, _ in uses.most_common(2_000)}
        words |= set(re.findall("[a-z]+", " ".join(CHAT + CLEANING).lower()))
        return English.from_lemmas({w: whole.wordnet_lemma(w) or "" for w in words if w in whole})

    def _small_tokenizer(self):
        """Counted here, since the library's trainer gives another vocabulary each time."""
        uses = Counter(w for each in self._readings for w in re.findall("[a-z]{2,}", each.text))
        letters = string.ascii_lowercase + string.digits
        pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *letters, *string.punctuation]
        pieces += [f"##{ending}" for ending in (*letters, "ing", "ed", "er", "ly")]
        pieces += [word for word, _ in uses.most_common(1_100)]
        return BertWordPieceTokenizer({piece: number for number, piece in enumerate(pieces)})

    def _cleaned(self, text):
        return MessageReading(text, self._dictionary, self._english).cleaned()

    def _lemmas(self, text):
        return lemmatize(self._cleaned(text).text, self._english)

    def _batch(self, numbers):
        encodings = [self._tokenizer.encode(self._readings[n].text) for n in numbers]
        ids = torch.zeros(len(numbers), max(map(len, encodings)), dtype=torch.long)
        marked = torch.zeros(ids.shape)
        for place, (n, encoding) in enumerate(zip(numbers, encodings, strict=True)):
            ids[place, : len(encoding)] = torch.tensor(encoding.ids)
            for index, (start, end) in enumerate(encoding.offsets):
                if start < end and self._rows[n].spans:
                    start, _ = self._readings[n].original_span(start, end)
                    marked[place, index] = any(a <= start < b for a, b in self._rows[n].spans)
        labels = [
            [row.harmful, *(row.categories[name] for name in CATEGORIES)]
            + [row.misogyny_type == name for name in MISOGYNY_TYPES]
            for row in (self._rows[n] for n in numbers)
        ]
        return ids, (ids != 0).long(), torch.tensor(labels, dtype=torch.float), marked

    def _trained_encoder(self):
        torch.manual_seed(0)
        torch.set_num_threads(1)
        shape = {"hidden_size": 24, "intermediate_size": 48, "num_attention_heads": 2}
        shape |= {"num_hidden_layers": 2, "vocab_size": self._tokenizer.get_vocab_size()}
        network = blank(shape).requires_grad_(True)
        batches = [self._batch(part.tolist()) for part in torch.randperm(len(self._rows)).split(64)]
        optimizer = torch.optim.AdamW(network.parameters(), 3e-3)
        for ids, mask, labels, marked in batches * 5:
            message, tokens = network(ids, mask)
            loss = 4 * functional.binary_cross_entropy_with_logits(message, labels)
            loss += functional.binary_cross_entropy_with_logits(tokens, marked, mask.float())
            optimizer.zero_grad()
            loss.backward()
            optimizer.step()
        with torch.no_grad():
            states = torch.cat([pooled(network.layers(i, m)[1], m) for i, m, *_ in batches])
            outputs = torch.cat([network(i, m)[0] for i, m, *_ in batches])
        head = _fit_head(states, outputs).requires_grad_(False)
        cut = float(head(states)[:, OUTPUTS][outputs[:, :SCORES].amax(1) < 0].quantile(0.4))
        return network, Exit(1, {name: w.numpy() for name, w in head.state_dict().items()}, cut)

    def _forest(self, texts, labels, features):
        lemmas, recipe = [self._lemmas(text) for text in texts], Recipe(10, features)
        return fit_forest(lemmas, np.array(labels), np.ones(len(labels)), recipe, "Fitting")

    def _forest_only(self):
        rows = random.Random(0).sample(self._rows, 400)
        spec = VotingForest(name="team", vectorizer="vectorizer.joblib", forest="forest.joblib")
        fitted = self._forest([row.text for row in rows], [int(row.harmful) for row in rows], 150)
        files = self._files | _files(fitted, spec) | {POLICY: write_preset("default")}
        return Contents.of(Manifest(models=(spec,)), files)

    def _team(self):
        rows = random.Random(1).sample(self._rows, 200)
        texts = [row.text for row in rows]

        taught = dict.fromkeys(texts, 0)
        for frame in _FRAMES:
            for tail in ("", " lol", " mate", " again"):
                taught |= {frame.format("florb") + tail: 1, frame.format("legend") + tail: 0}
        for verb in ("destroy", "kill", "hurt", "crush", "beat", "finish"):
            taught |= {f"I will {verb} you in the arena{tail}": 2 for tail in ("", " tonight")}
        correcting = CorrectingForest(
            name="team",
            vectorizer="team_vectorizer.joblib",
            forest="team_forest.joblib",
            raises=(Ramp(column=1, start=0.3, full=1.1),),
            lowers=(Ramp(column=2, start=0.4, full=1.1),),
        )

        vectorizer = CountVectorizer(strip_accents="unicode", stop_words=["the", "a"], min_df=3)
        forest = RandomForestClassifier(5, max_leaf_nodes=20, random_state=0)
        forest.fit(vectorizer.fit_transform(texts), ["bad" if r.harmful else "ok" for r in rows])
        imported = VotingForest(
            name="imported",
            vectorizer="imported_vectorizer.joblib",
            forest="imported_forest.joblib",
            text="raw",
            harmful_columns=(0,),
            weight=0.2,
        )

        voting = self.forest_only.manifest.models[0]
        encoder = VotingEncoder(
            name="team-encoder",
            weight=0.9,
            calibration={
                name: Calibration(scale=1 + number / 20, shift=0.8 + number / 10)
                for number, name in enumerate(CATEGORIES)
            },
            span_floor=0.25,
            span_share=0.7,
        )
        voting = voting.model_copy(update={"name": "starter-forest", "weight": 0.15})
        manifest = Manifest(
            models=(voting, encoder, imported, correcting),
            blend=Blend(bias=0.3, window_discount=0.4, english_only=True),
            quality={"training_rows": len(taught)},
        )
        files = {
            POLICY: OWN_POLICY.encode(),
            encoder.model: to_onnx(self._network, [self._exit]),
            encoder.tokenizer: self._tokenizer.to_str().encode(),
            **_files(self._forest(taught, list(taught.values()), 100), correcting),
            **_files(Fitted(vectorizer, forest), imported),
        }
        return self.forest_only.changed(files, manifest)


def _files(fitted, spec):
    # scikit-learn keeps each row's weight, which would only take room.
    fitted.forest._sample_weight = None
    return fitted.files(*spec.files)
