"""Checks a stream of messages on every core, in order, holding only a few batches at a time."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from typing import Any

from presend import MessageTooLongError, Moderator, PresendError
from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import Manifest
from presend.errors import InputFileError, RequestError
from presend.files.messages import MessageRow
from presend.text.message import validate_message

Answer = dict[str, Any]

_BATCH = 100
# A small file is done before other processes could have started.
_BATCHES_ALONE = 5

_moderator: Moderator


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def answer_all(
    contents: Contents, rows: Iterable[MessageRow], jobs: int, policy: str | None = None
) -> Iterator[tuple[MessageRow, Answer]]:
    moderator, rest = Moderator(Bundle(contents)), iter(rows)
    faults: list[InputFileError] = []
    batches = _batches(rest, faults)
    for batch in islice(batches, _BATCHES_ALONE if jobs > 1 else None):
        yield from zip(batch, _answers(moderator, batch, policy), strict=True)
    if first := next(batches, None):
        yield from _in_processes(contents, chain([first], batches), jobs, policy)
    if faults:
        raise faults[0]


def _in_processes(
    contents: Contents, batches: Iterable[list[MessageRow]], jobs: int, policy: str | None
) -> Iterator[tuple[MessageRow, Answer]]:
    # The files themselves are handed over, so that a publish meanwhile can't mix two versions.
    files = {name: contents.read(name) for name in contents.manifest.files}
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(jobs, context, _start, (contents.manifest, files))
    pending: deque[tuple[list[MessageRow], Future[list[Answer]]]] = deque()
    try:
        for batch in batches:
            pending.append((batch, pool.submit(_answer_batch, batch, policy)))
            if len(pending) > 2 * jobs:
                asked, answers = pending.popleft()
                yield from zip(asked, answers.result(), strict=True)
        for asked, answers in pending:
            yield from zip(asked, answers.result(), strict=True)
    except BrokenProcessPool:
        raise PresendError("a worker process died; if memory is short, lower --jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _batches(
    rows: Iterator[MessageRow], faults: list[InputFileError]
) -> Iterator[list[MessageRow]]:
    """A bad row ends them and is put in `faults`, so that the rows before it are still answered."""
    batch = []
    try:
        for row in rows:
            batch.append(row)
            if len(batch) == _BATCH:
                yield batch
                batch = []
    except InputFileError as fault:
        faults.append(fault)
    yield batch


def _start(manifest: Manifest, files: dict[str, bytes]) -> None:
    global _moderator
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    _moderator = Moderator(Bundle(Contents(manifest, files.__getitem__)))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _answer_batch(rows: list[MessageRow], policy: str | None) -> list[Answer]:
    return _answers(_moderator, rows, policy)


def _answers(moderator: Moderator, rows: list[MessageRow], policy: str | None) -> list[Answer]:
    errors = {}
    for index, row in enumerate(rows):
        try:
            validate_message(row.text)
        except MessageTooLongError as error:
            # The row keeps its line, so that the answers after it still line up.
            errors[index] = RequestError("message_too_long", f"row {row.row}: {error}")
    texts = (row.text for index, row in enumerate(rows) if index not in errors)
    results = iter(moderator.check_many(texts, policy))
    return [(errors.get(index) or next(results)).to_dict() for index in range(len(rows))]
