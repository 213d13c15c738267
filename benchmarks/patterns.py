"""How often each pattern signal is found, and how often a hard look-alike raises it.

The rows are model-written. The patterns were tuned on the dev split, and never on the test split.
"""

import argparse
from pathlib import Path

from presend.signals.patterns import Domains, find_patterns
from presend.signals.signal import PATTERN_SIGNALS

ROWS = Path(__file__).parent / "rows"


def raises(name: str, message: str) -> bool:
    return any(signal.name == name for signal in find_patterns(message, Domains()))


def share(name: str, messages: list[str]) -> str:
    count = sum(raises(name, message) for message in messages)
    return f"{count}/{len(messages)} ({count / len(messages):.0%})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--split", choices=("dev", "test"), default="dev")
    parser.add_argument("--hosts", type=Path, help="phishing hosts, one to a line")
    arguments = parser.parse_args()
    lines = (ROWS / f"patterns.{arguments.split}.tsv").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines[1:]]
    print("| Signal | Found | False alarms |\n|---|---|---|")
    for name in PATTERN_SIGNALS:
        positives = [message for *kind, message in rows if kind == [name, "found"]]
        look_alikes = [message for *kind, message in rows if kind == [name, "passed"]]
        print(f"| `{name}` | {share(name, positives)} | {share(name, look_alikes)} |")
    if arguments.hosts:
        links = [f"https://{host}" for host in arguments.hosts.read_text(encoding="utf-8").split()]
        print(f"| `suspicious_link`, bare hosts | {share('suspicious_link', links)} | |")
    if arguments.split == "dev":
        for name, expected, message in rows:
            if raises(name, message) != (expected == "found"):
                print(f"{name}, should be {expected}: {message}")


if __name__ == "__main__":
    main()
