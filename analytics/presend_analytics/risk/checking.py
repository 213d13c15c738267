"""The slow half of a run: reads the export, checks each message, and keeps what was found."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

from presend.bundle.contents import Contents
from presend.bundle.manifest import POLICY
from presend.errors import InputFileError
from presend.files.policy_file import read_policy
from presend.runtime.progress import bar
from presend_analytics.bundles import share
from presend_analytics.reading.exports import Export
from presend_analytics.risk import results
from presend_analytics.risk.judging import judged
from presend_analytics.risk.messages import messages_of
from presend_analytics.risk.summary import Summary
from presend_analytics.session import fit_partitions
from presend_analytics.storage import Folder

# A task is the unit of progress, and what a lost executor costs.
_LEAST_ROWS, _MOST_ROWS = 100, 20_000


def check_export(export: Export, contents: Contents, policy: str | None, out: Folder) -> Summary:
    spark = export.set_aside.sparkSession
    found = (out / results.SCRATCH).keep(messages_of(export.graph), "found")
    usable = found.where("fault IS NULL")
    total, addressed, timed = usable.agg(*map(F.count, ("*", "recipient_id", "created_at"))).first()
    place = F.concat(F.lit("content "), "content_id")
    set_aside = export.set_aside.union(found.where("fault IS NOT NULL").select(place, "fault"))
    if not total:
        causes = "".join(f"\n  {n:,}: {why}" for why, n in _by_cause(set_aside).items())
        raise InputFileError(f"the export holds no message that can be used.{causes}")
    fit_partitions(spark, total)
    # A policy of format 1 has no rule to spare a victim.
    if policy is None and not read_policy(contents.read(POLICY), POLICY).rules:
        policy = "default"
    shared, cores = share(spark, contents, policy), spark.sparkContext.defaultParallelism
    partitions = max(min(8 * cores, total // _LEAST_ROWS), total // _MOST_ROWS, 1)
    results.note_unchecked(out)
    with _progress(spark, total) as done:
        messages = out.keep(judged(usable, shared, policy, partitions, done), "messages")
    failed = messages.where("fault IS NOT NULL")
    set_aside = out.keep(set_aside.union(failed.select(place, "fault").distinct()), "set_aside")
    out.keep(export.graph.of_type("user").select("id"), "users")
    notes = []
    if not addressed:
        notes.append("No message has a recipient, so a reply to abuse can't be told from abuse.")
    elif not timed:
        notes.append("No message has a time, so the rows were taken to be in the order of sending.")
    if unread := export.unread_times.count():
        notes.append(f"{unread:,} times are neither ISO 8601 nor a number, and were not used.")
    return Summary(contents.manifest.version, total - failed.count(), _by_cause(set_aside), notes)


def _by_cause(set_aside: Any) -> dict[str, int]:
    """A parser's causes can all differ, so the rare ones are counted together."""
    counts = dict(set_aside.groupBy("cause").count().orderBy(F.desc("count"), "cause").take(20))
    rest = set_aside.count() - sum(counts.values()) if len(counts) == 20 else 0
    return counts | ({"other causes.": rest} if rest else {})


@contextmanager
def _progress(spark: SparkSession, total: int) -> Iterator[Any]:
    done, stop = spark.sparkContext.accumulator(0), threading.Event()

    def show() -> None:
        with bar("Checking", total, "message") as progress:
            while not stop.wait(0.5):
                progress.update(min(done.value, total) - progress.n)
            progress.update(min(done.value, total) - progress.n)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield done
    finally:
        stop.set()
        thread.join()
