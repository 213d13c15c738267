"""Fine-tunes a bundle's encoder on a team's rows."""

import random
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.errors import SettingsError
from presend.files.example import Example
from presend.models.specs import VotingEncoder
from presend.models.tokens import load_tokenizer
from presend.runtime.progress import say
from presend_training.chat import read_chat
from presend_training.chat.rows import SOURCE as CHAT
from presend_training.chat.rows import Part
from presend_training.checking import confusion_on
from presend_training.encoder.calibration import calibrate
from presend_training.encoder.exits import AllowedLoss, fit_cuts
from presend_training.encoder.export import from_onnx, stored_cuts, to_onnx
from presend_training.encoder.loop import Stage, run_stage
from presend_training.encoder.stages import interleave, prepare
from presend_training.forests.fit import SEED
from presend_training.labelled_rows import distinct, hold_out
from presend_training.train import Training

_LEARNING_RATE = 1e-4
# A small file is gone over more often, so that it gets enough steps.
_ROW_VISITS, _PASSES = 3_000, range(2, 21)
_LEAST_REPLAY, _TOKENS_PER_BATCH = 1_500, 420
# As for the starter, so that a file rich in abuse doesn't lower the threshold for everyone.
_FALSE_ALARM_LIMITS = {CHAT: 0.04}


def fine_tune(
    examples: Sequence[Example], base: Contents, work: Path, sample: int | None
) -> Training:
    """`sample` caps each set of rows, for a quick trial."""
    spec = next((spec for spec in base.manifest.models if isinstance(spec, VotingEncoder)), None)
    if spec is None:
        raise SettingsError("this bundle has no encoder to fine-tune; start from the starter")
    rows = distinct(examples)
    for remark in rows.remarks():
        say(remark)
    seen, held_out = hold_out([replace(row, source="team") for row in rows.examples[:sample]])
    fitting, tuning = hold_out(seen, least_of_each=2)

    bundle = Bundle(base)
    passes = min(max(_ROW_VISITS // len(fitting), _PASSES[0]), _PASSES[-1])
    # Our own rows go in as well, or the team's would push out what the encoder knows.
    chat, chat_dev = (
        _our_rows("train", "labelled/train", base),
        _our_rows("dev", "labelled/dev", base),
    )
    chat_dev = chat_dev[:sample]
    replay = chat[: sample or max(_LEAST_REPLAY, passes * len(fitting))]
    focus, again = (prepare(part, bundle.preprocessor) for part in (fitting, replay))

    network = from_onnx(base.read(spec.model))
    tokenizer = load_tokenizer(base.read(spec.tokenizer), spec.tokenizer)
    stage = Stage(
        "team",
        interleave(focus, passes, again, SEED),
        _LEARNING_RATE,
        tokens_per_batch=_TOKENS_PER_BATCH,
    )
    run_stage(network, tokenizer, stage, work, SEED)

    renamed = spec.model_copy(update={"name": "team-encoder"})
    models = tuple(renamed if model is spec else model for model in base.manifest.models)
    manifest = base.manifest.model_copy(update={"models": models})
    # The old cuts would let the team's slang exit early, and new ones rest on too few rows to rise.
    unseen = prepare(tuning + chat_dev, bundle.preprocessor)
    old_cuts = stored_cuts(base.read(spec.model))
    new_cuts = fit_cuts(network, tokenizer, focus + unseen, AllowedLoss())
    cuts = {layer: min(cut, old_cuts.get(layer, cut)) for layer, cut in new_cuts.items()}
    tuned = base.changed({spec.model: to_onnx(network, tokenizer, unseen + again, cuts)}, manifest)
    emphasis = {"team": len(chat_dev) / len(tuning)}
    tuned = calibrate(tuned, tuning + chat_dev, emphasis, _FALSE_ALARM_LIMITS, refit_scales=False)
    before = confusion_on(bundle, held_out, "Measuring before")
    after = confusion_on(Bundle(tuned, previous=bundle), held_out, "Measuring after")
    quality = {"held_out": after.to_dict(), "training_rows": len(seen)}
    tuned = tuned.changed({}, tuned.manifest.model_copy(update={"quality": quality}))
    return Training(tuned, before, after)


def _our_rows(english: Part, labelled: Part, base: Contents) -> list[Example]:
    rows = read_chat(english) + read_chat(labelled)
    random.Random(SEED).shuffle(rows)
    return [row for row in rows if row.language == "en" or not base.manifest.blend.english_only]
