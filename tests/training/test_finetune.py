"""The whole fine-tuning path, on a tiny sample."""

import os
from dataclasses import replace
from importlib.util import find_spec

import pytest

from made_up import slang_rows, write_rows
from presend import Moderator
from presend.bundle.folder import Folder
from presend.models.categories import CATEGORIES
from presend.models.encoder import Encoder
from presend.models.tokens import load_tokenizer
from presend.runtime.onnx_session import open_session
from presend_training.chat import read_chat
from presend_training.starter.wordnet import SYSTEM_WORDNET


def needs(is_present, what):
    return pytest.mark.skipif(not is_present and not os.environ.get("CI"), reason=f"needs {what}")


pytestmark = needs(find_spec("torch"), 'torch: pip install ".[encoder]"')


@pytest.fixture(scope="module")
def tokenizer(starter):
    return load_tokenizer(starter.read("tokenizer.json"), "tokenizer.json")


@needs(SYSTEM_WORDNET.is_dir(), "WordNet: apt-get install wordnet-base")
def test_the_starters_recipe_runs_without_reading_a_test_row(presend, tmp_path, monkeypatch):
    stand_ins = [
        replace(row, source="sbic" if row.harmful else "chitchat", split=split)
        for split, first in (("train", 0), ("dev", 50))
        for row in read_chat("train")[first::100]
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
    assert len(list((tmp_path / "work").glob("*.pt"))) == 9
    assert len(built.read("encoder.onnx")) < 19_000_000, "unpruned, it is 24 MB"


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
    assert b"exit.2.gate" in (tmp_path / "out" / "encoder.onnx").read_bytes()


def test_an_interrupted_stage_resumes_to_the_same_weights(
    starter, starter_bundle, tokenizer, tmp_path, monkeypatch, capsys
):
    from presend_training.encoder import loop
    from presend_training.encoder.export import from_onnx, to_onnx
    from presend_training.encoder.stages import prepare

    training_rows = prepare(read_chat("train")[::250], starter_bundle.preprocessor)

    def run(folder):
        network = from_onnx(starter.read("encoder.onnx"))
        loop.run_stage(
            network, tokenizer, loop.Stage("trial", training_rows, 1e-3), tmp_path / folder, 1
        )
        return to_onnx(network)

    def save_then_stop(state, path, save=loop.save):
        save(state, path)
        raise KeyboardInterrupt

    unbroken = run("unbroken")
    with monkeypatch.context() as patch:
        patch.setattr(loop, "_CHECKPOINT_SECONDS", 0)
        patch.setattr(loop, "save", save_then_stop)
        with pytest.raises(KeyboardInterrupt):
            run("broken")
    is_same, has_learned = run("broken") == unbroken, unbroken != starter.read("encoder.onnx")
    assert (is_same, has_learned) == (True, True)
    assert "at step 1 of" in capsys.readouterr().err


def test_the_int8_file_answers_as_its_network_does(starter, tokenizer):
    import torch

    from presend_training.encoder.export import from_onnx, to_onnx

    network = from_onnx(starter.read("encoder.onnx"))
    encoder = Encoder(open_session(to_onnx(network), "exported"), tokenizer, "exported")
    gaps = []
    for row in read_chat("dev")[::40]:
        ids = torch.tensor([tokenizer.encode(row.text).ids])
        with torch.no_grad():
            expected = network(ids, torch.ones_like(ids))[0][0, 0].item()
        gaps.append(abs(encoder.score([row.text])[0].values[0] - expected))
    assert sum(gaps) / len(gaps) < 0.3


def risks(network, tokenizer, training_rows):
    import torch

    with torch.no_grad():
        rows = (
            torch.tensor([tokenizer.encode(training_row.text).ids])
            for training_row in training_rows
        )
        return torch.stack([network(ids, torch.ones_like(ids))[0][0, 0] for ids in rows])


def layer_weights(network):
    return sum(p.numel() for p in network.body.encoder.parameters() if p.ndim == 2)


def test_pruning_cuts_what_does_nothing_and_the_result_can_be_read_back(
    starter, starter_bundle, tokenizer
):
    from presend_training.encoder.export import from_onnx, to_onnx
    from presend_training.encoder.pruning import prune
    from presend_training.encoder.stages import prepare

    training_rows = prepare(read_chat("train")[::100], starter_bundle.preprocessor)
    network = from_onnx(starter.read("encoder.onnx"))
    layer = network.body.encoder.layer[1]
    heads, neurons = layer.attention.self.num_attention_heads, layer.output.dense.in_features
    layer.attention.output.dense.weight.data[:, 32:64] = 0
    layer.output.dense.weight.data[:, 100:164] = 0
    before, size = (
        risks(network, tokenizer, training_rows[:20]),
        layer_weights(network) - 2 * 49_152,
    )

    prune(network, tokenizer, training_rows, size)
    assert (risks(network, tokenizer, training_rows[:20]) - before).abs().max() < 1e-3
    again = from_onnx(to_onnx(network))
    layer = again.body.encoder.layer[1]
    assert layer.attention.self.num_attention_heads == heads - 1
    assert (layer.output.dense.in_features, layer_weights(again)) == (neurons - 64, size)


@pytest.mark.parametrize("is_trusted", [True, False])
def test_a_pruned_network_unlearns_its_originals_error_only_for_a_trusted_label(
    starter, starter_bundle, tokenizer, tmp_path, is_trusted
):
    from presend_training.encoder.export import from_onnx
    from presend_training.encoder.loop import Stage, run_stage
    from presend_training.encoder.network import frozen_copy
    from presend_training.encoder.stages import prepare

    harmless = next(row for row in read_chat("train") if not row.harmful)
    disputed = replace(harmless, text="i know where you live and you will regret this")
    (training_row,) = prepare([disputed], starter_bundle.preprocessor)
    network = from_onnx(starter.read("encoder.onnx"))
    training_rows = [replace(training_row, is_trusted=is_trusted)] * 1_000
    stage = Stage("trial", training_rows, 1e-4, original=frozen_copy(network))
    run_stage(network, tokenizer, stage, tmp_path, 1)
    assert (risks(network, tokenizer, [training_row]).item() < -1) == is_trusted
