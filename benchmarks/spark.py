"""Spark's rate beside `scan`'s, and how the time of `presend risk` grows with the rows."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

from planted import Planter
from presend.bundle.locations import locate_bundle
from presend_analytics import read_export, with_checks
from presend_analytics.risk.checking import check_export
from presend_analytics.risk.messages import messages_of
from presend_analytics.risk.ranking import rank
from presend_analytics.risk.summary import Summary
from presend_analytics.risk.weights import Weights
from presend_analytics.session import fit_partitions, spark_session
from presend_analytics.storage import Folder
from presend_cli.parallel import cores
from risk import write

_ROWS, _COPIES = 20_000, 50


def seconds(task: Callable[[], object]) -> float:
    began = time.perf_counter()
    task()
    return time.perf_counter() - began


def command(*words: object) -> float:
    line = [sys.executable, "-m", "presend_cli", *map(str, words)]
    return seconds(lambda: subprocess.run(line, check=True, capture_output=True))


def time_ranking(spark: SparkSession, checked: Path, copies: int, link: bool) -> float:
    """Copies of checked messages, each with members of its own. With `link`, all send one link."""
    out, messages = (
        Folder(f"{checked}-{copies}-{link}"),
        spark.read.parquet(str(checked / "messages")),
    )
    own = {
        name: F.concat(name, F.lit("/"), "id")
        for name in ("member_id", "recipient_id", "conversation")
    }
    found = (
        "transform(identifiers, i -> named_struct('kind', i.kind, 'value', concat(i.value, id)))"
    )
    if link:
        found = f"array_append({found}, named_struct('kind', 'site', 'value', 'a.example'))"
    messages = messages.crossJoin(spark.range(copies)).withColumns(
        own | {"identifiers": F.expr(found)}
    )
    messages = out.keep(messages, "messages")
    out.keep(messages.select(F.col("member_id").alias("id")).distinct(), "users")
    summary = Summary("", messages.count(), {}, [])
    took = seconds(lambda: rank(spark, out, summary, Weights(), None, 100))
    sizes = f"{summary.messages:,} messages of {sum(summary.spread):,} members"
    who = "all" if link else "none"
    print(f"Ranking {sizes}, {who} with one link: {took:.0f} s, {summary.ring_count} rings")
    return took


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=Path(".cache/corpora"))
    rows = Planter(parser.parse_args().corpora, "test", 1_800, 0).plant(24).rows[-_ROWS:]
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        few, many = (
            write(rows[: len(rows) // 10], folder / "few.parquet"),
            write(rows, folder / "many.parquet"),
        )
        scan = command("scan", many, "-o", folder / "scan.jsonl")
        print(f"scan: {len(rows) / scan / cores():.0f} messages a second on each core", flush=True)
        small, large = (command("risk", each, "--out", folder / each.stem) for each in (few, many))
        print(f"risk: {small:.0f} s, and {large:.0f} s for ten times the rows ({len(rows):,})")
        with spark_session() as spark:
            table = spark.read.parquet(str(many))
            took = seconds(
                lambda: with_checks(table.repartition(cores())).write.parquet(f"{scratch}/checks")
            )
            print(f"with_checks: {scan / took:.2f} of scan's rate", flush=True)
            export, starter = read_export(spark, many, folder / "export"), locate_bundle().current()
            took = seconds(lambda: check_export(export, starter, None, Folder(f"{scratch}/again")))
            print(f"risk's checking, with contexts: {scan / took:.2f} of scan's rate", flush=True)
            for copies, link in (6, False), (6, True), (_COPIES, True):
                time_ranking(spark, folder / "many", copies, link)
            own = {name: F.concat(name, F.lit("/"), "id") for name in ("member_id", "recipient_id")}
            table.crossJoin(spark.range(_COPIES)).withColumns(own).write.parquet(f"{scratch}/wide")
            fit_partitions(spark, _COPIES * len(rows))

            def read() -> None:
                graph = read_export(spark, f"{scratch}/wide", f"{scratch}/read").graph
                messages_of(graph).write.parquet(f"{scratch}/found")

            print(f"Reading and joining {_COPIES * len(rows):,} rows: {seconds(read):.0f} s")


if __name__ == "__main__":
    main()
