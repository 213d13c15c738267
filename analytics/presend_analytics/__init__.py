"""Checks and queries on Spark. It needs the extra `spark`. See docs/spark.md."""

from presend_analytics.checking import with_checks
from presend_analytics.model.graph import Graph, QueryError
from presend_analytics.model.relations import RELATIONS, RelationType, objects_of, subjects_of
from presend_analytics.reading.exports import read_export

__all__ = [
    "RELATIONS",
    "Graph",
    "QueryError",
    "RelationType",
    "objects_of",
    "read_export",
    "subjects_of",
    "with_checks",
]
