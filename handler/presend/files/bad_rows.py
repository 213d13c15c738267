"""Word a report of many rows, so that one run shows all that needs fixing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from presend.files.table import RowError

_MOST_LINES = 50


def report(faults: Sequence[RowError]) -> str:
    """An indented line for each row. In a long report, rows with one cause share a line."""
    if len(faults) <= _MOST_LINES:
        return "".join(f"\n  {f.unit} {f.number}: {f.cause}" for f in faults)
    by_cause: dict[str, list[RowError]] = defaultdict(list)
    for fault in faults:
        has_room = fault.cause in by_cause or len(by_cause) < _MOST_LINES
        by_cause[fault.cause if has_room else "other faults."].append(fault)
    return "".join(
        f"\n  {list_rows(same[0].unit, [fault.number for fault in same])}: {cause}"
        for cause, same in by_cause.items()
    )


def list_rows(unit: str, numbers: Sequence[int]) -> str:
    return f"{unit}{'s' if len(numbers) > 1 else ''} {', '.join(_ranges(numbers))}"


def count_rows(count: int, kind: str = "") -> str:
    return " ".join(filter(None, (f"{count:,}", kind, "row" if count == 1 else "rows")))


def _ranges(numbers: Iterable[int]) -> Iterator[str]:
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        yield from [f"{run[0]}-{run[-1]}"] if len(run) > 5 else run
