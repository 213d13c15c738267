"""Latency, cold start, memory, throughput and cost, beside three other filters. Linux only."""

import json
import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from pathlib import Path

import textbook
from contenders import CONTENDERS, TEXTBOOK_FOLDER, Contender, invoke
from presend import Moderator
from presend.text.message import MAX_MESSAGE_BYTES
from presend_training.chat import read_chat
from presend_training.example import Example
from presend_training.starter import selection
from timing import corpora, median_seconds, sample

PEER = "alt-profanity-check"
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


def dollars_per_million(seconds: float) -> float:
    billed = math.ceil(seconds * 1000) / 1000
    return GATEWAY_PER_MILLION + LAMBDA_PER_MILLION + 1e6 * billed * ONE_CPU_GB * GB_SECOND


def growth(check: Callable[[str], object], text: str) -> tuple[float, float]:
    """Seconds for the longest message, and how many times those for its tenths, on average."""
    whole = text.encode()[:MAX_MESSAGE_BYTES].decode(errors="ignore")
    tenths = [whole[n * len(whole) // 10 : (n + 1) * len(whole) // 10] for n in range(10)]

    def seconds(part: str) -> float:
        began = time.process_time()
        check(part)
        return time.process_time() - began

    pairs = [(seconds(whole), statistics.mean(map(seconds, tenths))) for _ in range(3)]
    return min(long for long, _ in pairs), statistics.median(long / short for long, short in pairs)


def side_by_side(contenders: dict[str, Contender], chat: list[str], longest: str) -> None:
    with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
        for contender in contenders.values():
            contender.one("hello")
        warm = median_seconds({name: each.one for name, each in contenders.items()}, chat[:400])
        rates = {name: batch_rate(each, chat[:500]) for name, each in contenders.items()}
    starts = [{name: from_cold(name, [])[0] for name in contenders} for _ in range(3)]
    cold = {name: statistics.median(start[name] for start in starts) for name in contenders}
    print("| | Warm, ms | Cold start, s | Peak MB | Batches, messages/s | $ a million |")
    for name in contenders:
        memory = from_cold(name, [*chat[:100], longest])[1]
        print(
            f"| {name} | {warm[name] * 1e3:.2f} | {cold[name]:.2f} | {memory:.0f} "
            f"| {rates[name]:,.0f} | {dollars_per_million(warm[name]):.2f} |"
        )
    print(f"\nCold start: {cold['presend'] / cold['textbook']:.2f} of the textbook function's\n")


def ratios(contenders: dict[str, Contender], sets: dict[str, list[str]]) -> None:
    moderator = Moderator.load()
    hits = [f"{text} shit" for text in sets["Everyday chat"]]
    print(f"| Share of {PEER}'s time | Moderator | The whole function |")
    for name, texts in (*sets.items(), ("A dictionary hit on /classify", hits)):
        route = "/classify" if texts is hits else "/v1/check"
        calls: dict[str, Callable[[str], object]] = {
            "library": moderator.classify if texts is hits else moderator.check,
            "function": lambda text, route=route: invoke(route, {"message": text}),  # type: ignore[misc]
            PEER: contenders[PEER].one,
        }
        with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
            times = median_seconds(calls, texts[500:1_000])
        shares = (f"{times[side] / times[PEER]:.2f}" for side in ("library", "function"))
        print(f"| {name} | {' | '.join(shares)} |")


def main() -> None:
    from presend.telemetry import logger

    examples = corpora(__doc__)
    train_textbook(examples)
    chat = [e.text for e in sample([e for e in examples if e.source == "chitchat"], 1_000)]
    hard = [
        e.text for e in sample([e for e in read_chat("dev") if e.group != "other_language"], 1_000)
    ]
    del examples
    logger().registered_handler.setStream(open(os.devnull, "w"))  # type: ignore[attr-defined]  # noqa: SIM115
    contenders = {name: make() for name, make in CONTENDERS.items()}
    prose = "\n".join(chat)
    side_by_side(contenders, chat, prose.encode()[:MAX_MESSAGE_BYTES].decode(errors="ignore"))
    ratios(contenders, {"Everyday chat": chat, "Hard private chat": hard})

    print("\n| 20 KB of | ms | Times a tenth of it |")
    check = Moderator.load().check
    for name, text in {
        "Chat": prose,
        "Hard chat without punctuation": " ".join(hard).translate(dict.fromkeys(b".!?")),
        "Single letters and signs": " ".join(prose.replace(" ", "%")),
    }.items():
        seconds, times = growth(check, text)
        print(f"| {name} | {seconds * 1e3:.0f} | {times:.1f} |")


if __name__ == "__main__":
    main()
