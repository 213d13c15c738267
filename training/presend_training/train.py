"""From a team's labelled rows to a whole bundle, with a report on rows that it didn't see."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.files.example import Example
from presend.review.export import GROUP_PREFIX
from presend.runtime.progress import say
from presend_training.chat import read_chat
from presend_training.checking import check_all, confusion_on, lemmatize_all
from presend_training.forests.background import background_rows
from presend_training.forests.correction import CorrectionForest, Rows
from presend_training.forests.fit import SEED
from presend_training.forests.parity import prove_parity
from presend_training.forests.standalone import StandaloneForest
from presend_training.labelled_rows import distinct, hold_out
from presend_training.metrics import Confusion
from presend_training.suspect_labels import suspect_labels

# Scoring with the other models is the slow part, so a very large file is only sampled.
_MOST_CHARACTERS_SCORED = 700_000
_PARITY_ROWS = 1_000
_LEAST_OF_A_LABEL, _FILLER_ROWS = 5, 50


@dataclass(frozen=True)
class Training:
    contents: Contents
    before: Confusion
    after: Confusion

    def report(self) -> str:
        return (
            f"On {self.after.rows:,} held-out rows:\n\n"
            f"{self.after.to_text()}\n\n"
            f"Without this training: recall {self.before.recall}, "
            f"false alarms {self.before.false_alarm_rate}."
        )


def train(examples: Sequence[Example], base: Contents, *, from_scratch: bool = False) -> Training:
    rows = distinct(examples)
    for remark in rows.remarks():
        say(remark)
    fitting, held_out = hold_out(rows.examples + ([] if from_scratch else _filler(rows.examples)))
    harmful = sum(bool(example.harmful) for example in rows.examples)
    say(f"Training on {harmful:,} harmful and {len(rows.examples) - harmful:,} harmless messages.")

    base = base if from_scratch else _without_team_forest(base)
    bundle = Bundle(base)
    everything = fitting + held_out
    fit = (_standalone_fitter if from_scratch else _correction_fitter)(
        base, bundle, everything, len(fitting)
    )
    candidate = Bundle(fit(len(fitting), "Fitting"), previous=bundle)
    before = confusion_on(bundle, held_out, "Measuring before")
    after = confusion_on(candidate, held_out, "Measuring after")

    final = fit(len(everything), "Fitting on all rows")
    quality = {"held_out": after.to_dict(), "training_rows": len(everything)}
    final = final.changed({}, final.manifest.model_copy(update={"quality": quality}))
    prove_parity(final, Bundle(final, previous=bundle), [e.text for e in held_out[:_PARITY_ROWS]])
    return Training(final, before, after)


# Fits a bundle on the first so many rows. The blend is fitted once, without the held-out ones.
_Fitter = Callable[[int, str], Contents]


def _standalone_fitter(
    base: Contents, bundle: Bundle, examples: list[Example], seen: int
) -> _Fitter:
    lemmas, harmful = _lemmas_and_labels(examples, bundle)
    _list_suspects(examples, lemmas, None)
    model = StandaloneForest(base)
    model.fit_blend(lemmas[:seen], harmful[:seen])
    return lambda count, description: model.fit(lemmas[:count], harmful[:count], description)


def _correction_fitter(
    base: Contents, bundle: Bundle, examples: list[Example], seen: int
) -> _Fitter:
    lemmas, harmful = _lemmas_and_labels(examples, bundle)
    flagged = _score_with_other_models(examples, bundle)
    _list_suspects(examples, lemmas, flagged)

    def first(count: int) -> Rows:
        return Rows(lemmas[:count], harmful[:count], flagged[:count])

    # The other models learned from these rows, so their labels stand for the models' verdicts.
    ours = background_rows(examples[:seen])
    our_lemmas, our_labels = _lemmas_and_labels(ours, bundle)
    model = CorrectionForest(base, Rows(our_lemmas, our_labels, our_labels.astype(float)))
    model.fit_blend(first(seen))
    return lambda count, description: model.fit(first(count), description)


def _filler(examples: list[Example]) -> list[Example]:
    """Moderators may have confirmed every case. In any other file, one label is a mistake."""
    if not all(example.group.startswith(GROUP_PREFIX) for example in examples):
        return []
    filler = []
    for label, name in ((True, "harmful"), (False, "harmless")):
        count = sum(example.harmful is label for example in examples)
        if count < _LEAST_OF_A_LABEL <= len(examples) - count:
            ours = [example for example in read_chat("dev") if example.harmful is label]
            filler += random.Random(SEED).sample(ours, _FILLER_ROWS)
            say(f"Only {count} rows are {name}, so {_FILLER_ROWS} model-written ones are added.")
    return filler


def _list_suspects(examples: list[Example], lemmas: list[str], flagged: np.ndarray | None) -> None:
    for line in suspect_labels(examples, lemmas, flagged):
        say(line)


def _lemmas_and_labels(examples: list[Example], bundle: Bundle) -> tuple[list[str], np.ndarray]:
    lemmas = lemmatize_all([e.text for e in examples], bundle.preprocessor)
    return lemmas, np.array([bool(example.harmful) for example in examples])


def _score_with_other_models(examples: list[Example], bundle: Bundle) -> np.ndarray:
    order = np.random.default_rng(SEED).permutation(len(examples))
    asked = order[np.cumsum([len(examples[i].text) for i in order]) <= _MOST_CHARACTERS_SCORED]
    results = check_all(bundle, [examples[i].text for i in asked], "Scoring with the other models")
    flagged = np.full(len(examples), np.nan)
    flagged[asked] = [result.score >= bundle.policy.models.threshold for result in results]
    pairs = zip(asked, results, strict=True)
    if blocked := sum(bool(result.matches) and not examples[i].harmful for i, result in pairs):
        say(
            f"{blocked:,} harmless rows hold a flag word. No model overrules the dictionary: "
            "see `presend words remove` and `presend words allow`."
        )
    return flagged


def _without_team_forest(base: Contents) -> Contents:
    models = base.manifest.models
    kept = tuple(m for m in models if (m.kind, m.name) != ("correction", "team"))
    if kept == models:
        return base
    say("The bundle's earlier team forest is replaced, so pass every file that it should know.")
    return base.changed({}, base.manifest.model_copy(update={"models": kept}))
