"""Shared by the benchmarks: their messages, and timing that is fair to both sides."""

import argparse
import platform
import random
import statistics
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from presend.files.example import Example
from presend_training.corpora import load_corpora


def corpora(description: str | None) -> list[Example]:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--corpora", type=Path, default=Path(".cache/corpora"))
    examples = load_corpora(parser.parse_args().corpora)
    print(f"Python {platform.python_version()} on {platform.machine()}")
    return examples


def sample(examples: Sequence[Example], count: int) -> list[Example]:
    return random.Random(0).sample(examples, min(count, len(examples)))


def median_seconds(
    calls: Mapping[str, Callable[[str], object]], texts: Sequence[str]
) -> dict[str, float]:
    return {name: statistics.median(times) for name, times in each_call(calls, texts).items()}


def each_call(
    calls: Mapping[str, Callable[[str], object]], texts: Sequence[str]
) -> dict[str, list[float]]:
    """The sides take turns in short bursts, so that a busy moment slows them alike."""
    seconds: dict[str, list[float]] = {name: [] for name in calls}
    for start in range(0, len(texts), 50):
        for name, call in calls.items():
            for text in texts[start : start + 50]:
                began = time.perf_counter()
                call(text)
                seconds[name].append(time.perf_counter() - began)
    return seconds


def against(value: float, limit: float, form: str = ".2f") -> str:
    return f"{value:{form}}" + ("" if value <= limit else f" (MISSED: over {limit:g})")
