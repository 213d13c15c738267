"""The query library on real Reddit threads, beside the same joins in plain Python."""

import argparse
import csv
import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from presend_analytics import objects_of, read_export
from presend_analytics.model.relations import Step
from presend_analytics.session import fit_partitions, spark_session
from presend_training.corpora.download import fetch
from presend_training.corpora.sources import pinned_files


def parent_of(post: dict[str, str]) -> str:
    return post["parent_id"].partition("_")[2]


def lines(posts: dict[str, dict[str, str]]) -> Iterator[dict[str, str]]:
    yield from (
        {"entityType": "user", "id": name} for name in {p["author"] for p in posts.values()}
    )
    for key, post in posts.items():
        yield {"entityType": "content", "id": key}
        yield {"entityType": "media", "id": key, "mediaType": "text", "value": post["body"]}
        ends = {
            "is_created_by": post["author"],
            "is_body_media_of": key,
            "is_reply_to": parent_of(post),
        }
        for name, end in ends.items():
            if end:
                yield {
                    "entityType": "relation",
                    "subjectId": key,
                    "relationType": name,
                    "objectId": end,
                }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=Path(".cache/corpora"))
    (file,) = (each for each in pinned_files() if each.corpus == "guest_misogyny")
    with fetch(file, parser.parse_args().corpora).open(encoding="utf-8", newline="") as stream:
        posts = {row["entry_id"]: row for row in csv.DictReader(stream)}
    pairs = (
        (p["author"], posts[parent_of(p)]["author"])
        for p in posts.values()
        if parent_of(p) in posts
    )
    expected = set(filter(all, pairs))
    with TemporaryDirectory() as folder, spark_session() as spark:
        fit_partitions(spark, len(posts))
        (path := Path(folder, "threads.jsonl")).write_text("\n".join(map(json.dumps, lines(posts))))
        graph, set_aside, _ = read_export(spark, path, Path(folder, "scratch"))
        steps: list[str | Step] = ["is_created_by", objects_of("is_reply_to"), "is_created_by"]
        found = set(
            map(
                tuple,
                graph.related(graph.of_type("user"), steps).select("start_id", "id").collect(),
            )
        )
        print(
            f"{len(posts):,} posts. Set aside: {dict(set_aside.groupBy('cause').count().collect())}"
        )
    print(f"Who replied to whom: {len(found):,} pairs, against {len(expected):,} in plain Python")
    raise SystemExit(None if found == expected else "They differ.")


if __name__ == "__main__":
    main()
