"""The function's forest beside scikit-learn's, and the time to train on 33,000 rows."""

import io
import tempfile
import time
from pathlib import Path

import joblib

from presend.bundle.folder import Folder, starter_folder
from presend.bundle.loaded import Bundle
from presend.files.example import Example
from presend.files.spreadsheet import write_csv
from presend.models.word_model import WordModel
from presend_cli.main import main as presend
from presend_training.checking import lemmatize_all
from presend_training.forests.parity import prove_parity
from timing import corpora, median_seconds, sample


def serving(examples: list[Example]) -> None:
    contents = Folder(starter_folder()).current()
    bundle = Bundle(contents)
    messages = [e.text for e in sample([e for e in examples if e.split == "test"], 5_000)]
    gap = prove_parity(contents, bundle, messages)
    print(f"Widest gap from scikit-learn on {len(messages):,} real messages: {gap:.1e}")

    spec, ours = next((s, model) for s, model in bundle.models if isinstance(model, WordModel))
    vectorizer, forest = (joblib.load(io.BytesIO(contents.read(name))) for name in spec.files)
    times = median_seconds(
        {
            "ours": ours.probabilities,
            "theirs": lambda text: forest.predict_proba(vectorizer.transform([text])),
        },
        lemmatize_all(messages[:1_000], bundle.preprocessor),
    )
    print(
        f"One message: {times['ours'] * 1e3:.3f} ms against {times['theirs'] * 1e3:.2f} ms, "
        f"{times['theirs'] / times['ours']:.0f} times faster"
    )
    print(f"forest.joblib: {len(contents.read('forest.joblib')) / 1e6:.1f} MB")


def training(examples: list[Example]) -> None:
    sources = ("davidson", "sbic", "convabuse", "jigsaw_sample", "jigsaw_toxic_lowercased")
    rows = sample([e for e in examples if e.split == "train" and e.source in sources], 33_000)
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "rows.csv")
        with file.open("w", encoding="utf-8", newline="") as stream:
            write_csv(stream, [("message", "label"), *((e.text, str(e.harmful)) for e in rows)])
        began = time.perf_counter()
        if presend(["train", str(file), "--out", f"{scratch}/bundle"]):
            raise SystemExit("training failed")
        print(f"presend train on {len(rows):,} rows: {time.perf_counter() - began:.0f} s")


if __name__ == "__main__":
    public = corpora(__doc__)
    serving(public)
    training(public)
