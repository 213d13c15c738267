"""Real friends' chats, each message with those before it."""

import json
from itertools import chain
from pathlib import Path

from presend.signals.context import MOST_TURNS
from presend_training.corpora.download import GITHUB_RAW, fetch
from presend_training.corpora.sources import pinned_files
from presend_training.corpora.splits import hashed_split

Check = tuple[str, list[dict[str, str]]]


def friends_chats(corpora: Path, split: str) -> list[Check]:
    """As they were typed, with their links and numbers, which the training rows lack."""
    file = next(each for each in pinned_files() if each.corpus == "chitchat")
    fetch(file, corpora, GITHUB_RAW)
    checks = []
    for name, conversation in json.loads((corpora / file.corpus / file.name).read_bytes()).items():
        if hashed_split(name) == split:
            messages = list(chain.from_iterable(conversation["messages"]))
            for number, message in enumerate(messages):
                earlier = messages[max(number - MOST_TURNS, 0) : number]
                checks.append((message["text"], [_turn(each, message) for each in earlier]))
    return checks


def _turn(earlier: dict[str, str], message: dict[str, str]) -> dict[str, str]:
    speaker = "sender" if earlier["sender"] == message["sender"] else "recipient"
    return {"from": speaker, "text": earlier["text"]}
