"""Latency, cold start, memory, throughput and cost, beside three other filters. Linux only."""

import compileall
import io
import json
import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import length
import presend
import scan
import textbook
from contenders import CONTENDERS, TEXTBOOK_FOLDER, Contender, invoke
from presend import Moderator
from presend.files.example import Example
from presend.keys.locations import locate_keys
from presend.keys.ring import new_secret
from presend.text.message import MAX_MESSAGE_BYTES
from presend_training.chat import read_chat
from presend_training.starter import selection
from timing import against, corpora, each_call, sample

PEER = "alt-profanity-check"
_LIMITS = {"Everyday chat": 0.6, "Hard private chat": 1.5}
# In dollars, in us-east-1, without the free tier.
GATEWAY_PER_MILLION, LAMBDA_PER_MILLION, GB_SECOND = 1.00, 0.20, 0.0000166667
ONE_CPU_GB = 1_769 / 1_024


def train_textbook(examples: list[Example]) -> None:
    if not (TEXTBOOK_FOLDER / "model.joblib").is_file():
        print("Training the textbook forest on our forest's rows. This takes minutes, once.")
        rows = selection.Rows(examples, None).for_the_forest()
        textbook.train(TEXTBOOK_FOLDER, [r.text for r in rows], [bool(r.harmful) for r in rows])


def from_cold(name: str, texts: Sequence[str]) -> tuple[float, float]:
    """Seconds from starting Python to the first answer, and peak megabytes after `texts`."""
    command = [sys.executable, "-W", "ignore", str(Path(__file__).with_name("contenders.py")), name]
    began, pipe = time.perf_counter(), subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=subprocess.DEVNULL, stderr=pipe) as child:
        assert child.stderr
        if (line := child.stderr.readline()) != b"answered\n":
            raise SystemExit((line + child.stderr.read()).decode())
        seconds = time.perf_counter() - began
        return seconds, float(child.communicate(json.dumps(list(texts)).encode())[1])


def batch_rate(contender: Contender, texts: Sequence[str]) -> float:
    began = time.perf_counter()
    for start in range(0, len(texts), 100):
        contender.many(texts[start : start + 100])
    return len(texts) / (time.perf_counter() - began)


def dollars_per_million(seconds: Sequence[float]) -> float:
    billed = statistics.mean(math.ceil(each * 1000) / 1000 for each in seconds)
    return GATEWAY_PER_MILLION + LAMBDA_PER_MILLION + 1e6 * billed * ONE_CPU_GB * GB_SECOND


class Discarded(io.TextIOBase):
    """It is never closed, since the logger keeps the stream that it first wrote to."""

    characters = 0

    def write(self, text: str) -> int:
        self.characters += len(text)
        return len(text)


_LOG = Discarded()


@contextmanager
def unlogged() -> Iterator[None]:
    with redirect_stdout(_LOG):
        yield


def logged_bytes(contender: Contender, texts: Sequence[str]) -> float:
    before = _LOG.characters
    with unlogged():
        for text in texts:
            contender.one(text)
    return (_LOG.characters - before) / len(texts)


def require_a_key(folder: Path) -> None:
    """As when deployed. The processes that start from cold inherit it."""
    secret, path = new_secret(), str(folder / "keys.json")
    locate_keys(path).update(lambda ring: ring.adding("benchmark", "backend", secret))
    os.environ |= {"PRESEND_KEYS": path, "BENCHMARK_KEY": secret}


def side_by_side(contenders: dict[str, Contender], chat: list[str]) -> None:
    with unlogged():
        for contender in contenders.values():
            contender.one("hello")
        warm = each_call({name: each.one for name, each in contenders.items()}, chat[:500])
        rates = {name: batch_rate(each, chat[500:1_000]) for name, each in contenders.items()}
    # pip compiled the others, and `sam build` compiles ours.
    compileall.compile_dir(presend.__path__[0], quiet=1)
    starts = [{name: from_cold(name, [])[0] for name in contenders} for _ in range(5)]
    cold = {name: statistics.median(start[name] for start in starts) for name in contenders}
    longest = "\n".join(chat).encode()[:MAX_MESSAGE_BYTES].decode(errors="ignore")
    memory = {
        name: from_cold(name, [*chat[:100], longest])[1]
        for name in (*contenders, "presend on trial")
    }
    print(
        "| | Median, ms | p99, ms | Cold start, s | Peak MB | Batches, messages/s | $ a million |"
    )
    for name, times in warm.items():
        median, p99 = statistics.median(times), statistics.quantiles(times, n=100)[-1]
        print(
            f"| {name} | {median * 1e3:.2f} | {p99 * 1e3:.1f} | {cold[name]:.2f} "
            f"| {memory[name]:.0f} | {rates[name]:,.0f} | {dollars_per_million(times):.2f} |"
        )
    share = against(cold["presend"] / cold["textbook"], 0.4)
    print(f"\nCold start, as a share of the textbook function's: {share}")
    print(f"Bytes logged for a request: {logged_bytes(contenders['presend'], chat[:100]):.0f}")
    print(f"Peak MB with two bundles: {against(memory['presend on trial'], 500, '.0f')}\n")


def ratios(peer: Contender, sets: dict[str, list[str]]) -> None:
    moderator = Moderator.load()
    hits = [f"{text} shit" for text in next(iter(sets.values()))]
    print(f"| Share of {PEER}'s time | Moderator | The whole function | The same, by the mean |")
    for name, texts in (*sets.items(), ("A dictionary hit on /classify", hits)):
        route, limit = ("/classify", 0.1) if texts is hits else ("/v1/check", _LIMITS[name])
        calls: dict[str, Callable[[str], object]] = {
            "library": moderator.classify if texts is hits else moderator.check,
            "function": lambda text, route=route: invoke(route, {"message": text}),  # type: ignore[misc]
            PEER: peer.one,
        }
        with unlogged():
            times = each_call(calls, texts[-1_000:])
        shares = (
            against(average(times[side]) / average(times[PEER]), limit)
            for side, average in (
                ("library", statistics.median),
                ("function", statistics.median),
                ("function", statistics.fmean),
            )
        )
        print(f"| {name} | {' | '.join(shares)} |")


def main() -> None:
    examples = corpora(__doc__)
    train_textbook(examples)
    # Rows that were trained on would leave the encoder sooner than new ones do.
    unseen = [e for e in examples if e.source == "chitchat" and e.split == "dev"]
    chat = [e.text for e in sample(unseen, 2_000)]
    hard = [
        e.text for e in sample([e for e in read_chat("dev") if e.group != "other_language"], 1_000)
    ]
    del examples, unseen
    with TemporaryDirectory() as folder:
        require_a_key(Path(folder))
        contenders = {name: make() for name, make in CONTENDERS.items()}
        side_by_side(contenders, chat)
        ratios(contenders[PEER], {"Everyday chat": chat, "Hard private chat": hard})
    length.report(chat, hard)
    scan.report(chat)


if __name__ == "__main__":
    main()
