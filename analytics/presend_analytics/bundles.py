"""Sends a bundle to the executors, which each load it once and need no access to its home."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

from pyspark.sql import SparkSession

from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import POLICY, Manifest
from presend.files.policy_file import read_policies

_MOST_LOADED = 2
# In each Python worker, which Spark keeps from one task to the next.
_loaded: dict[str, Bundle] = {}
# In the driver, by Spark context.
_sent: WeakKeyDictionary[Any, dict[str, Any]] = WeakKeyDictionary()


@dataclass(frozen=True)
class SharedBundle:
    manifest: Manifest
    broadcast: Any

    def load(self) -> Bundle:
        if (key := self.manifest.model_dump_json()) not in _loaded:
            if len(_loaded) == _MOST_LOADED:
                del _loaded[next(iter(_loaded))]
            _loaded[key] = Bundle(Contents(self.manifest, self.broadcast.value.__getitem__))
        return _loaded[key]


def share(spark: SparkSession, contents: Contents, policy: str | None) -> SharedBundle:
    """A policy that the bundle lacks is refused here, and not in every task."""
    read_policies(contents.read(POLICY), POLICY).named(policy)
    manifest, sent = contents.manifest, _sent.setdefault(spark.sparkContext, {})
    if (key := manifest.model_dump_json()) not in sent:
        sent[key] = spark.sparkContext.broadcast(
            {name: contents.read(name) for name in manifest.files}
        )
    return SharedBundle(manifest, sent[key])
