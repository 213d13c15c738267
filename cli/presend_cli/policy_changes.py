"""What a draft policy would change on a file of messages or conversations."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from presend import MessageTooLongError, Result
from presend.bundle.loaded import Bundle
from presend.explanation import outcome_of
from presend.files.conversations import MessageInContext
from presend.moderator import judge
from presend.reader import Reader
from presend.runtime.progress import bar, say
from presend.text.message import validate_message

_BATCH, _SHOWN_CHARACTERS = 100, 70


def report_changes(
    live: Bundle, draft: Bundle, name: str | None, rows: Iterable[MessageInContext], shown: int
) -> Iterator[str]:
    """A policy that only the draft names is compared with the live bundle's own."""
    total, counts = 0, Counter[tuple[str, str]]()
    examples, rules = defaultdict(list), (Counter[str](), Counter[str]())
    sides = (live, name if name in live.policies.names else None), (draft, name)
    for row, before, after in _both_results(sides, rows):
        total += 1
        rules[0].update(before.rules)
        rules[1].update(after.rules)
        if (change := (outcome_of(before), outcome_of(after)))[0] != change[1]:
            counts[change] += 1
            if counts[change] <= shown:
                why = f"  ({', '.join(after.rules)})" if after.rules else ""
                examples[change].append(f"  {row.place}: {row.text[:_SHOWN_CHARACTERS]!r}{why}")
    yield f"The draft changes {counts.total():,} of {total:,} messages."
    for change, count in counts.most_common():
        yield from ("", f"{change[0]} -> {change[1]}: {count:,}", *examples[change])
    if names := sorted(rules[0] | rules[1]):
        width = max(map(len, names))
        yield from ("", f"{'Rule':{width}}  {'Live':>7}  {'Draft':>7}")
        yield from (f"{n:{width}}  {rules[0][n]:7,}  {rules[1][n]:7,}" for n in names)


def _both_results(
    sides: Iterable[tuple[Bundle, str | None]], rows: Iterable[MessageInContext]
) -> Iterator[tuple[MessageInContext, Result, Result]]:
    valid = _valid(rows)
    with bar("Checking", None, delay=2, leave=False) as progress:
        while batch := list(islice(valid, _BATCH)):
            readers = [Reader(*side) for side in sides]
            for reader in readers:
                reader.read_together(row.text for row in batch)
            for row in batch:
                before, after = (judge(reader, row.text, row.context) for reader in readers)
                yield row, before, after
            progress.update(len(batch))


def _valid(rows: Iterable[MessageInContext]) -> Iterator[MessageInContext]:
    for row in rows:
        try:
            yield row._replace(text=validate_message(row.text))
        except MessageTooLongError as error:
            say(f"Left out {row.place}: {error}")
