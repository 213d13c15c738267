"""Progress and remarks, on stderr so that stdout holds only results."""

import sys
from collections.abc import Iterable
from typing import Any, TypeVar

from tqdm import tqdm

_Item = TypeVar("_Item")


def bar(description: str, total: int | None, unit: str = "row", **options: Any) -> Any:
    # In a log file each redraw is a new line, so there they come seldom.
    interval = 0.1 if sys.stderr.isatty() else 20
    return tqdm(desc=description, total=total, unit=unit, mininterval=interval, **options)


def tracked(
    items: Iterable[_Item], description: str, total: int | None, unit: str = "row"
) -> Iterable[_Item]:
    wrapped: Iterable[_Item] = bar(description, total, unit, iterable=items)
    return wrapped


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
