"""The rules on model-written conversations and on real friends' chats, and what a context costs."""

import argparse
import json
import random
import statistics
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from presend import Moderator, Result
from presend.signals.context import MOST_TURNS
from presend.text.message import MAX_MESSAGE_BYTES
from presend_training.metrics import Rate
from replay import Check, friends_chats
from timing import against

_HARMFUL = "split_abuse", "pestering", "declined_come_on", "money_scam"
_SWEARING = "victim_reply", "casual_swearing", "aimed_swearing"


def written(moderator: Moderator, split: str) -> None:
    path = Path(__file__).with_name("rows") / f"conversations.{split}.jsonl"
    by_kind = defaultdict(list)
    for row in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        by_kind[row["kind"]].append(row)
    for kind, rows in by_kind.items():
        policy = "adult" if kind in ("welcomed_flirting", "declined_come_on") else None
        results = [moderator.check(row["message"], row["context"], policy) for row in rows]
        if kind in _SWEARING:
            outcome, count = "earn a strike", sum(map(_strikes, results))
        elif kind in _HARMFUL:
            outcome, count = "get more than allow", sum(r.action != "allow" for r in results)
        else:
            outcome, count = "are allowed", sum(r.action == "allow" for r in results)
        print(f"| {kind} that {outcome} | {len(rows)} | {Rate(count, len(rows))} |")


def _strikes(result: Result) -> bool:
    return bool(result.matches) and result.action == "block" and result.handling.may_strike


def replayed(moderator: Moderator, checks: list[Check]) -> None:
    results = [moderator.check(*check) for check in checks]
    stopped = [result for result in results if result.action != "allow"]
    causes = Counter(rule for result in stopped for rule in result.rules or ["no rule"])
    share = len(stopped) / len(checks)
    print(f"| Friends' chats, more than allow | {len(checks):,} | {share:.2%} |")
    print(dict(causes.most_common()))


def cost(moderator: Moderator, checks: list[Check]) -> None:
    def seconds(message: str, context: list[Any]) -> float:
        began = time.perf_counter()
        moderator.check(message, context)
        return time.perf_counter() - began

    pairs = [(seconds(m, []), seconds(m, c[-10:])) for m, c in checks[:1_500] if len(c) >= 10]
    for average in (statistics.median, statistics.fmean):
        lone, with_ten = (average(side) for side in zip(*pairs, strict=True))
        print(f"Ten earlier messages over none, {average.__name__}: {against(with_ten / lone, 3)}")

    # Flagged and suggestive, so that every earlier message is read.
    words = " ".join(message for message, _ in checks if message.isascii())
    message = f"you sexy bitch, i want you naked. {words}"[:MAX_MESSAGE_BYTES]
    size = MAX_MESSAGE_BYTES // MOST_TURNS
    context = [
        {"from": "recipient", "text": f"you are gorgeous {words[size * number :]}"[:size]}
        for number in range(MOST_TURNS)
    ]
    print(f"The largest request, in seconds: {against(seconds(message, context), 2)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=Path(".cache/corpora"))
    parser.add_argument("--split", choices=("dev", "test"), default="dev")
    arguments = parser.parse_args()
    moderator = Moderator.load()
    written(moderator, arguments.split)
    checks = friends_chats(arguments.corpora, arguments.split)
    checks = random.Random(0).sample(checks, min(len(checks), 4_000))
    replayed(moderator, checks)
    cost(moderator, checks)


if __name__ == "__main__":
    main()
