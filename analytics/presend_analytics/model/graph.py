"""Entities and their relations as two DataFrames, and the joins between them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from presend.errors import PresendError
from presend_analytics.model.relations import ENTITY_TYPES, RELATIONS, RelationType, Step

# An entity is known by these two together, so a user and a message may have the same id.
KEY = ["entity_type", "id"]
ENTITY_COLUMNS = [*KEY, "kind", "value", "created_at", "position"]
RELATION_COLUMNS = ["subject_id", "relation_type", "object_id"]


class QueryError(PresendError, ValueError):
    """A query is ambiguous, or can't be answered."""


@dataclass(frozen=True)
class Graph:
    entities: DataFrame
    relations: DataFrame
    types: Sequence[RelationType] = RELATIONS

    def __post_init__(self) -> None:
        check_types(self.types)

    def of_type(self, entity_type: str) -> DataFrame:
        if entity_type not in ENTITY_TYPES:
            raise QueryError(f"{entity_type!r} is not one of {', '.join(ENTITY_TYPES)}")
        return self.entities.where(F.col("entity_type") == entity_type)

    def related(
        self, start: DataFrame, path: Sequence[str | Step], start_type: str | None = None
    ) -> DataFrame:
        """The entities that `path` leads to, once for each `start_id` that leads there.

        `start_type` saves a pass over `start` to find out its type.
        """
        if isinstance(path, str | Step) or not path:
            raise QueryError('the path must be a list of relations, such as ["is_created_by"]')
        declared = [self._declared(step) for step in path]
        if (here := start_type or _type_of(start)) is None:
            return self.entities.select(F.col("id").alias("start_id"), "*").limit(0)
        reached = start.select(F.col("id").cast("string").alias("id")).withColumn(
            "start_id", F.col("id")
        )
        for step, relation in zip(path, declared, strict=True):
            is_forward = _is_forward(step, relation, here)
            near, far = ("subject_id", "object_id")[:: 1 if is_forward else -1]
            links = self.relations.where(F.col("relation_type") == relation.name)
            links = links.select(F.col(near).alias("id"), F.col(far).alias("next_id"))
            reached = (
                reached.join(links, "id")
                .select("start_id", F.col("next_id").alias("id"))
                .distinct()
            )
            here = relation.object_type if is_forward else relation.subject_type
        return reached.join(self.of_type(here), "id").select("start_id", *ENTITY_COLUMNS)

    def without(self, deleted: DataFrame) -> "Graph":
        """The graph with neither these entities nor any relation of theirs."""
        _require_key(deleted)
        gone = deleted.select("entity_type", F.col("id").cast("string").alias("id"))
        relations = self.relations.join(
            F.broadcast(types_table(gone, self.types)), "relation_type", "left"
        )
        for side in "subject", "object":
            ends = [f"{side}_type", f"{side}_id"]
            relations = relations.join(gone.toDF(*ends), ends, "left_anti")
        entities = self.entities.join(gone, KEY, "left_anti")
        return replace(self, entities=entities, relations=relations.select(*RELATION_COLUMNS))

    def _declared(self, step: str | Step) -> RelationType:
        name = step.relation if isinstance(step, Step) else step
        for relation in self.types:
            if relation.name == name:
                return relation
        known = ", ".join(relation.name for relation in self.types)
        raise QueryError(f"no relation {name!r} is declared; there are {known}")


def check_types(types: Sequence[RelationType]) -> None:
    names = [relation.name for relation in types]
    for name, *ends in types:
        if names.count(name) > 1:
            raise QueryError(f"the relation {name!r} is declared twice")
        if not set(ends) <= set(ENTITY_TYPES):
            raise QueryError(f"each end of {name!r} must be one of {', '.join(ENTITY_TYPES)}")


def types_table(beside: DataFrame, types: Sequence[RelationType]) -> DataFrame:
    """Built from literals, so that no Python worker has to start for it."""
    names = "relation_type", "subject_type", "object_type"
    rows = (
        F.struct(*(F.lit(v).alias(n) for n, v in zip(names, each, strict=True))) for each in types
    )
    return beside.sparkSession.range(0, 1, 1, 1).select(F.inline(F.array(*rows)))


def _is_forward(step: str | Step, relation: RelationType, here: str) -> bool:
    name, subject_type, object_type = relation
    sides = {"object": subject_type, "subject": object_type}
    possible = [side for side, start in sides.items() if start == here]
    if isinstance(step, Step):
        possible = [side for side in possible if side == step.towards]
    if not possible:
        raise QueryError(
            f"{name} leads from {subject_type} to {object_type}, "
            f"and can't be followed {'that way ' * isinstance(step, Step)}from {here}"
        )
    if len(possible) > 1:
        raise QueryError(
            f"{name} has {here} on both sides, so it could be followed either way. "
            f'Say which, with objects_of("{name}") or subjects_of("{name}")'
        )
    return possible == ["object"]


def _type_of(entities: DataFrame) -> str | None:
    _require_key(entities)
    found = sorted(str(row[0]) for row in entities.select("entity_type").distinct().take(5))
    if len(found) > 1:
        raise QueryError(f"the entities must be of one type, and these are of {', '.join(found)}")
    return found[0] if found else None


def _require_key(entities: DataFrame) -> None:
    if missing := [name for name in KEY if name not in entities.columns]:
        raise QueryError(f"a DataFrame of entities needs the column {' and '.join(missing)}")
