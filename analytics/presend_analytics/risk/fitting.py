"""Fits the weights to a team's list of banned members."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from scipy.optimize import minimize
from scipy.special import expit
from scipy.stats import mannwhitneyu

from presend.errors import InputFileError
from presend.files.decoding import decode
from presend.files.dialect import header_key
from presend.files.formats import open_table
from presend.files.table import Wanted
from presend_analytics.reading.fields import plain_id
from presend_analytics.risk.weights import FEATURES, Weights

_LEAST_BANNED, _MOST_OTHERS, _FOLDS = 10, 200_000, 5
_HEADERS = "memberid", "userid", "id"


class Fit(NamedTuple):
    weights: Weights
    banned: int
    # On members that the weights were not fitted to.
    auc_before: float
    auc_after: float


def read_banned(path: Path) -> list[str]:
    """One id a line, or a table with a `member_id` column."""
    with open_table(path, Wanted()) as table:
        by_key = {header_key(column): column for column in table.columns}
        column = next((by_key[key] for key in _HEADERS if key in by_key), None)
        if column:
            ids = [table.cell(record, column) for record in table.records]
        elif len(table.columns) > 1:
            raise InputFileError(f"{path}: there is no column 'member_id'.")
        else:
            ids = decode(path.read_bytes(), str(path)).splitlines()
    found = list(dict.fromkeys(filter(None, (each.strip().strip('"') for each in ids))))
    if len(found) < _LEAST_BANNED:
        raise InputFileError(f"{path} names {len(found)} members; fitting needs {_LEAST_BANNED}.")
    return found


def fit(features: DataFrame, banned: list[str], prior: Weights) -> Fit:
    listed = features.sparkSession.createDataFrame([(each,) for each in banned], "id string")
    listed = listed.select(
        plain_id("id").alias("member_id"), F.lit(True).alias("banned")
    ).distinct()
    share = min(_MOST_OTHERS / max(features.count(), 1), 1.0)
    is_sampled = F.pmod(F.xxhash64("member_id"), F.lit(10**6)) < share * 10**6
    rows = features.join(listed, "member_id", "left").fillna(False, ["banned"])
    table = rows.where(F.col("banned") | is_sampled).orderBy("banned", "member_id").toArrow()
    x = np.column_stack([np.ones(len(table)), *(table[name].to_numpy() for name in FEATURES)])
    y = table["banned"].to_numpy()
    if min(y.sum(), (~y).sum()) < _LEAST_BANNED:
        raise InputFileError(
            f"{y.sum():,} of the {len(banned):,} banned members sent a message in this export, "
            f"and {(~y).sum():,} others did. Fitting needs {_LEAST_BANNED} of each."
        )
    start, counts = (
        np.array([prior.bias, *map(prior.weights.get, FEATURES)]),
        np.where(y, 1, 1 / share),
    )
    folds, held_out = np.arange(len(y)) % _FOLDS, np.empty(len(y))
    for fold in range(_FOLDS):
        seen = folds != fold
        held_out[~seen] = x[~seen, 1:] @ _fitted(x[seen], y[seen], counts[seen], start)[1:]
    bias, *values = map(float, _fitted(x, y, counts, start).round(4))
    weights = Weights(bias=bias, weights=dict(zip(FEATURES, values, strict=True)))
    return Fit(weights, int(y.sum()), _auc(x @ start, y), _auc(held_out, y))


def _fitted(x: Any, y: Any, counts: Any, start: Any) -> Any:
    """Logistic regression, drawn towards the prior. No harm may lower a risk."""
    pull = np.array([0.01, *[1.0] * len(FEATURES)])

    def loss(w: Any) -> tuple[float, Any]:
        odds = x @ w
        value = counts @ (np.logaddexp(0, odds) - y * odds) + pull @ (w - start) ** 2 / 2
        return value, x.T @ (counts * (expit(odds) - y)) + pull * (w - start)

    return minimize(loss, start, jac=True, bounds=[(None, None), *[(0, None)] * len(FEATURES)]).x


def _auc(scores: Any, y: Any) -> float:
    return float(mannwhitneyu(scores[y], scores[~y]).statistic / (y.sum() * (~y).sum()))
