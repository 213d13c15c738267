"""How much each feature adds to the log-odds of a member's risk, and the file that holds that."""

import json
from collections.abc import Mapping
from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pyspark.sql import Column
from pyspark.sql import functions as F

from presend.errors import InputFileError

FORMAT = 1
# Set by judgement, and not fitted to any data.
_DEFAULTS = {
    "abuse": 1.6,
    "sustained_abuse": 1.2,
    "threats": 1.2,
    "pestering": 1.8,
    "scams": 1.8,
    "off_platform": 0.7,
    "refused": 0.5,
    "unanswered": 0.4,
    "repeated_text": 0.6,
    "linked_accounts": 3.0,
}
FEATURES = tuple(_DEFAULTS)
OWN_FEATURES = FEATURES[:-1]


class Weights(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    format: int = FORMAT
    bias: float = -4.0
    weights: Mapping[str, float] = Field(default_factory=_DEFAULTS.copy)

    def term(self, name: str) -> Column:
        return F.col(name) * self.weights[name]

    def log_odds(self, names: tuple[str, ...] = FEATURES) -> Column:
        return sum(map(self.term, names), F.lit(self.bias))

    def risk(self, names: tuple[str, ...] = FEATURES) -> Column:
        return F.round(1 / (1 + F.exp(-self.log_odds(names))), 9)


def read_weights(path: Path) -> Weights:
    try:
        given = json.loads(path.read_bytes())
        if isinstance(given, dict) and given.get("format") != FORMAT:
            raise InputFileError(
                f"{path} has format {given.get('format')!r}, and this release reads {FORMAT}"
            )
        found = Weights.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputFileError(
            f"{path}: {'.'.join(map(str, first['loc']))}: {first['msg']}"
        ) from None
    except ValueError:
        raise InputFileError(f"{path} is not JSON") from None
    if found.weights.keys() != set(FEATURES) or min(found.weights.values()) < 0:
        raise InputFileError(
            f"{path} must give a weight of 0 or more for each of {', '.join(FEATURES)}"
        )
    return found
