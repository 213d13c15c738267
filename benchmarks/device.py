"""The device's check beside the server's and npm's obscenity. First run `make client`."""

import argparse
import gzip
import json
import statistics
import subprocess
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sklearn.metrics import roc_auc_score

from presend import Moderator
from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.device.file import device_file
from presend.dictionary.preprocessor import PreparedMessage
from presend.files.example import Example
from presend_training.checking import check_all
from presend_training.corpora import load_corpora, load_measure_only
from timing import sample

_CLIENT = Path(__file__).resolve().parents[1] / "clients/js"
_SETS = "davidson", "jigsaw_more", "convabuse", "toxichat", "sbic", "gametox", "ruddit"


def in_node(file: Path, texts: Sequence[str]) -> Any:
    command, given = ["node", "scripts/answer.js", str(file)], json.dumps(texts).encode()
    return json.loads(subprocess.check_output(command, input=given, cwd=_CLIENT))


def ranking(file: Path, by_source: dict[str, list[Example]]) -> None:
    aucs = []
    for source in filter(by_source.get, _SETS):
        rows = sample([r for r in by_source[source] if r.harmful is not None], 1_500)
        scores = [
            answer["score"] for answer, _ in in_node(file, [row.text for row in rows])["ours"]
        ]
        aucs.append(roc_auc_score([row.harmful for row in rows], scores))
        print(f"{source}: AUC {aucs[-1]:.3f} on {len(rows):,} rows")
    print(f"Mean AUC: {statistics.mean(aucs):.3f}")


def words(file: Path, bundle: Bundle, texts: Sequence[str]) -> None:
    ours = [bool(answer["matches"]) for answer, _ in in_node(file, texts)["ours"]]
    theirs = [
        bool(PreparedMessage(t, bundle.dictionary).matches(bundle.policy.severities)) for t in texts
    ]
    pairs = list(zip(ours, theirs, strict=True))
    found, extra = pairs.count((True, True)) / sum(theirs), pairs.count((True, False))
    print(
        f"Of {len(texts):,} texts, the server matches {sum(theirs):,}. The device "
        f"finds {found:.1%}, and {extra} more"
    )


def chat(file: Path, bundle: Bundle, texts: Sequence[str]) -> None:
    found, moderator, times = in_node(file, texts), Moderator(bundle), []
    flagged = statistics.mean(answer["verdict"] != "appropriate" for answer, _ in found["ours"])
    print(f"Friends' chat flagged: {flagged:.2%} of {len(texts):,}")
    for text in texts[:1_000]:
        began = time.perf_counter()
        moderator.check(text)
        times.append(1_000 * (time.perf_counter() - began))
    ours, peer = (
        statistics.median(ms for _, ms in found[key][:1_000]) for key in ("ours", "theirs")
    )
    print(
        f"Median ms: device {ours:.3f}, obscenity {peer:.3f}, Moderator "
        f"{statistics.median(times):.2f}"
    )
    print(f"Loading the file: {found['loadMs']:.0f} ms")


def screening(file: Path, bundle: Bundle, friendly: Sequence[str], others: Sequence[str]) -> None:
    """What the server would lose by skipping its models for the half of chat that looks safest."""
    texts = [*friendly, *others]
    scores = [answer["score"] for answer, _ in in_node(file, texts)["ours"]]
    cut = statistics.median(scores[: len(friendly)])
    pairs = list(zip(scores, check_all(bundle, texts, "Checking"), strict=True))
    flags = [score < cut for score, r in pairs if r.verdict == "potentially_inappropriate"]
    signals = [score < cut for score, r in pairs if max(r.signal_scores.values()) >= 0.5]
    print(
        f"Screening would lose {sum(flags)} of {len(flags):,} flags and "
        f"{sum(signals)} of {len(signals)} signals"
    )


def report(rows: Sequence[Example]) -> None:
    by_source, bundle = defaultdict(list), Bundle(locate_bundle().current())
    for row in rows:
        by_source[row.source].append(row)
    with TemporaryDirectory() as folder:
        began, file = time.perf_counter(), Path(folder, "device-model")
        size = file.write_bytes(data := device_file(bundle).encode())
        print(
            f"The file: {size:,} bytes, {len(gzip.compress(data)):,} in gzip, built "
            f"in {time.perf_counter() - began:.1f} s"
        )
        ranking(
            file,
            {name: [r for r in each if r.language == "en"] for name, each in by_source.items()},
        )
        words(file, bundle, [row.text for row in sample(rows, 40_000) if len(row.text) < 5_000])
        chat(file, bundle, friendly := [row.text for row in sample(by_source["chitchat"], 5_000)])
        screening(
            file,
            bundle,
            friendly[:3_000],
            [row.text for row in sample(by_source["convabuse"], 800)],
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=Path(".cache/corpora"))
    parser.add_argument("--split", choices=("dev", "test"), default="dev")
    arguments = parser.parse_args()
    rows = [row for row in load_corpora(arguments.corpora) if row.split == arguments.split]
    report(rows + (load_measure_only(arguments.corpora) if arguments.split == "test" else []))


if __name__ == "__main__":
    main()
