"""Validates rows that are already entities and relations."""

from collections.abc import Sequence

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from presend_analytics.model.graph import ENTITY_COLUMNS, KEY, RELATION_COLUMNS, types_table
from presend_analytics.model.relations import ENTITY_TYPES, RelationType
from presend_analytics.reading.fields import first_cause, is_repeat, plain_id


def with_faults(rows: DataFrame, types: Sequence[RelationType]) -> DataFrame:
    rows = rows.withColumns({name: plain_id(name) for name in ("id", "subject_id", "object_id")})
    is_relation = F.col("entity_type").eqNullSafe("relation")
    entities = _entities(rows.where(~is_relation))
    relations = _relations(rows.where(is_relation), entities.where("fault IS NULL"), types)
    return entities.unionByName(relations.select(*entities.columns))


def tables_of(rows: DataFrame) -> tuple[DataFrame, DataFrame]:
    kinds = (F.nullif(f"{name}_type", F.lit("")) for name in ("content", "media", "collection"))
    entities = rows.where("entity_type != 'relation'").withColumn("kind", F.coalesce(*kinds))
    entities = entities.withColumn("value", F.nullif("value", F.lit("")))
    relations = rows.where("entity_type = 'relation'")
    return entities.select(*ENTITY_COLUMNS), relations.select(*RELATION_COLUMNS)


def _entities(rows: DataFrame) -> DataFrame:
    is_known = F.nvl(F.col("entity_type").isin(*ENTITY_TYPES), F.lit(False))
    cause = first_cause(
        (~is_known, f"entityType is not {', '.join(ENTITY_TYPES)} or relation."),
        (F.col("id").isNull(), "the entity has no id."),
    )
    taken = first_cause((is_repeat(*KEY), "an earlier entity has the same type and id."))
    return rows.withColumn("fault", cause).withColumn("fault", taken)


def _relations(rows: DataFrame, entities: DataFrame, types: Sequence[RelationType]) -> DataFrame:
    rows = rows.join(F.broadcast(types_table(rows, types)), "relation_type", "left")
    checks = [(F.col("subject_type").isNull(), "the relationType is not declared.")]
    for side in "subject", "object":
        ends = [f"{side}_type", f"{side}_id"]
        rows = rows.join(entities.select(*KEY, F.lit(True)).toDF(*ends, side), ends, "left")
        checks.append((F.col(side).isNull(), f"no entity of the right type has the {side}Id."))
    repeated = first_cause((is_repeat(*RELATION_COLUMNS), "the row repeats an earlier one."))
    return rows.withColumn("fault", first_cause(*checks)).withColumn("fault", repeated)
