"""The whole fine-tuning path, on a tiny sample."""

from dataclasses import replace
from pathlib import Path

import pytest

from made_up import slang_rows, write_rows
from needs import needs, needs_torch
from presend import Moderator
from presend.bundle.folder import Folder
from presend.models.categories import CATEGORIES
from presend.models.encoder import Encoder
from presend.models.tokens import load_tokenizer
from presend.runtime.onnx_session import open_session
from presend_training.chat import read_chat
from presend_training.starter.wordnet import SYSTEM_WORDNET

pytestmark = needs_torch


@pytest.fixture(scope="module")
def tokenizer(starter):
    return load_tokenizer(starter.read("tokenizer.json"), "tokenizer.json")


@needs(SYSTEM_WORDNET.is_dir(), "WordNet: apt-get install wordnet-base")
def test_the_starters_recipe_runs_without_reading_a_test_row(presend, tmp_path, monkeypatch):
    stand_ins = [
        replace(row, source="sbic" if row.harmful else "chitchat", split=split)
        for split, first in (("train", 0), ("dev", 50))
        for row in read_chat("train")[first::200]
    ]
    unreadable = [replace(row, text=None, split="test") for row in stand_ins]
    monkeypatch.setattr("presend_training.corpora.load_corpora", lambda _: stand_ins + unreadable)
    places = ("--corpora", tmp_path, "--out", tmp_path / "out", "--checkpoints", tmp_path / "work")
    done = presend("finetune", *places, "--sample", 40)
    assert done.returncode == 0, done.stderr

    built = Folder(tmp_path / "out").current()
    assert [model.kind for model in built.manifest.models] == ["forest", "encoder"]
    result = Moderator.load(tmp_path / "out").check("the geese were a ncmo")
    assert (tuple(result.categories), result.matches[0].term) == (CATEGORIES, "ncmo")
    assert len(list((tmp_path / "work").glob("*.pt"))) == 3
    assert len(built.read("encoder.onnx")) < 60_000_000, "with every script, it is 120 MB"


def test_a_teams_file_is_learned_on_top_of_the_shipped_encoder(presend, tmp_path, moderator):
    rows = write_rows(tmp_path / "rows.csv", slang_rows())
    places = ("--out", tmp_path / "out", "--checkpoints", tmp_path / "work")
    done = presend("finetune", rows, *places, "--sample", 120)
    assert (done.returncode, "Confusion matrix" in done.stdout) == (0, True)
    tuned = Moderator.load(tmp_path / "out")
    slang = "my brother called him a florb yesterday"
    assert moderator.check(slang).score < 0.5 < tuned.check(slang).score
    assert tuned.check("i know where you live and you will regret this").score > 0.5
    assert tuned.check("see you at six, bring the dog").score < 0.5
    assert b"exit.2.cut" in (tmp_path / "out" / "encoder.onnx").read_bytes()


def test_an_interrupted_stage_resumes_to_the_same_weights(
    starter, starter_bundle, tokenizer, tmp_path, monkeypatch, capsys
):
    from presend_training.encoder import loop
    from presend_training.encoder.export import from_onnx, to_onnx
    from presend_training.encoder.stages import prepare

    training_rows = prepare(read_chat("train")[::400], starter_bundle.preprocessor)

    def run(folder):
        network = from_onnx(starter.read("encoder.onnx"))
        loop.run_stage(
            network, tokenizer, loop.Stage("trial", training_rows, 1e-3), tmp_path / folder, 1
        )
        return to_onnx(network, tokenizer, training_rows, {})

    def save_then_stop(state, path, save=loop.save):
        save(state, path)
        raise KeyboardInterrupt

    unbroken = run("unbroken")
    with monkeypatch.context() as patch:
        patch.setattr(loop, "_CHECKPOINT_SECONDS", 0)
        patch.setattr(loop, "save", save_then_stop)
        with pytest.raises(KeyboardInterrupt):
            run("broken")
    untrained = to_onnx(from_onnx(starter.read("encoder.onnx")), tokenizer, training_rows, {})
    is_same, has_learned = run("broken") == unbroken, unbroken != untrained
    assert (is_same, has_learned) == (True, True)
    assert "at step 1 of" in capsys.readouterr().err


def test_the_int8_file_answers_as_its_network_does(starter, starter_bundle, tokenizer):
    import torch

    from presend_training.encoder.export import from_onnx, to_onnx
    from presend_training.encoder.stages import prepare

    network = from_onnx(starter.read("encoder.onnx"))
    rows = prepare(read_chat("train")[::200], starter_bundle.preprocessor)
    exported = to_onnx(network, tokenizer, rows, {})
    encoder = Encoder(open_session(exported, "exported"), tokenizer, "exported")
    gaps = []
    for row in read_chat("dev")[::40]:
        ids = torch.tensor([tokenizer.encode(row.text.lower()).ids])
        with torch.no_grad():
            expected = network(ids, torch.ones_like(ids))[0][0, 0].item()
        gaps.append(abs(encoder.score([row.text.lower()])[0].values[0] - expected))
    assert sum(gaps) / len(gaps) < 0.3


@pytest.mark.parametrize("change", ["rate", "label", "weight", "order", "language"])
def test_a_checkpoint_is_not_resumed_by_a_run_that_differs(
    starter, starter_bundle, tokenizer, change
):
    from presend_training.encoder.batches import plan_batches
    from presend_training.encoder.checkpoints import fingerprint
    from presend_training.encoder.export import from_onnx
    from presend_training.encoder.stages import prepare

    network = from_onnx(starter.read("encoder.onnx"))
    rows = prepare(read_chat("dev")[::10], starter_bundle.preprocessor)
    before = fingerprint(network, 1e-4, plan_batches(rows, tokenizer, 0))
    assert before == fingerprint(network, 1e-4, plan_batches(rows, tokenizer, 0))
    if change == "weight":
        network.body.encoder.layer[3].output.dense.bias.data[0] += 1
    rows[0] = replace(
        rows[0], **{"label": {"misogyny_type": 3}, "language": {"language": 4}}.get(change, {})
    )
    batches = plan_batches(rows, tokenizer, seed=3 if change == "order" else 0)
    assert before != fingerprint(network, 2e-4 if change == "rate" else 1e-4, batches)


def test_a_bundle_of_format_1_can_still_be_fine_tuned(presend, tmp_path):
    old = next(Path(__file__).parents[1].glob("compatibility/7d3ccf4/**/encoder.onnx")).parent
    rows = write_rows(tmp_path / "rows.csv", slang_rows())
    places = ("--bundle", old, "--out", tmp_path / "out", "--checkpoints", tmp_path / "work")
    done = presend("finetune", rows, *places, "--sample", 120)
    assert done.returncode == 0, done.stderr
    manifest = Folder(tmp_path / "out").current().manifest
    assert (manifest.format, manifest.cleaner) == (1, 1)
    assert manifest.files["encoder.onnx"] != Folder(old).current().manifest.files["encoder.onnx"]
    assert Moderator.load(tmp_path / "out").check("hello").signal_scores == {}
