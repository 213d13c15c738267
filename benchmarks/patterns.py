"""How often each pattern signal is found, and how often a hard look-alike raises it.

The rows are model-written. Pass --errors to list the ones that come out wrong.
"""

import sys
from pathlib import Path

from presend.signals.patterns import Domains, find_patterns
from presend.signals.signal import PATTERN_SIGNALS

ROWS = Path(__file__).parent / "rows" / "patterns.tsv"


def raises(name: str, message: str) -> bool:
    return any(signal.name == name for signal in find_patterns(message, Domains()))


def share(name: str, messages: list[str]) -> str:
    count = sum(raises(name, message) for message in messages)
    return f"{count}/{len(messages)} ({count / len(messages):.0%})"


def main() -> None:
    rows = [line.split("\t") for line in ROWS.read_text(encoding="utf-8").splitlines()[1:]]
    print("| Signal | Found | False alarms |\n|---|---|---|")
    for name in PATTERN_SIGNALS:
        positives = [message for *kind, message in rows if kind == [name, "found"]]
        look_alikes = [message for *kind, message in rows if kind == [name, "passed"]]
        print(f"| `{name}` | {share(name, positives)} | {share(name, look_alikes)} |")
    if "--errors" in sys.argv:
        for name, expected, message in rows:
            if raises(name, message) != (expected == "found"):
                print(f"{name}, should be {expected}: {message}")


if __name__ == "__main__":
    main()
