"""How a manifest describes its models and the way that they are blended."""

from collections.abc import Iterable
from typing import Annotated, ClassVar, Literal

from pydantic import BaseModel, ConfigDict, Field

from presend.models.categories import CATEGORIES, MISOGYNY_TYPES
from presend.models.interface import Output
from presend.models.odds import log_odds

# An encoder gives the risk, then each category, then each type of misogyny.
_MISOGYNY = 1 + CATEGORIES.index("misogyny")
_FIRST_TYPE = 1 + len(CATEGORIES)


class Spec(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Ramp(Spec):
    """Turns one class's share of a forest into a strength: 0 at `start`, 1 from `full` on."""

    column: int = Field(ge=0)
    start: float
    full: float

    def strength(self, shares: list[float]) -> float:
        width = max(self.full - self.start, 1e-9)
        return min(1.0, max(0.0, (shares[self.column] - self.start) / width))


class _ForestFiles(Spec):
    name: str
    vectorizer: str
    forest: str
    # An imported vectorizer may have been fitted on messages as typed.
    text: Literal["lemmas", "raw"] = "lemmas"

    @property
    def files(self) -> tuple[str, ...]:
        return self.vectorizer, self.forest


class VotingForest(_ForestFiles):
    kind: Literal["forest"] = "forest"
    harmful_columns: tuple[Annotated[int, Field(ge=0)], ...] = (1,)
    weight: float = 1.0

    def fits(self, output_count: int) -> bool:
        return all(column < output_count for column in self.harmful_columns)

    def risk(self, output: Output) -> float:
        return log_odds(sum(output.values[column] for column in self.harmful_columns))


class CorrectingForest(_ForestFiles):
    """A team's forest. It raises or lowers the voters' score only where it is confident."""

    kind: Literal["correction"] = "correction"
    raises: tuple[Ramp, ...] = ()
    lowers: tuple[Ramp, ...] = ()

    def fits(self, output_count: int) -> bool:
        return all(ramp.column < output_count for ramp in (*self.raises, *self.lowers))


class Calibration(Spec):
    scale: float = 1.0
    shift: float = 0.0


_UNCHANGED = Calibration()


class VotingEncoder(Spec):
    text: ClassVar[str] = "cleaned"
    kind: Literal["encoder"] = "encoder"
    name: str
    model: str = "encoder.onnx"
    tokenizer: str = "tokenizer.json"
    weight: float = 1.0
    calibration: dict[str, Calibration] = Field(default_factory=dict)
    # How likely a word must be to offend for a span to take it in: in itself, and beside the worst.
    span_floor: float = Field(default=0.15, gt=0, lt=1)
    span_share: float = Field(default=0.6, ge=0, le=1)

    @property
    def files(self) -> tuple[str, ...]:
        return self.model, self.tokenizer

    def fits(self, output_count: int) -> bool:
        return output_count == _FIRST_TYPE + len(MISOGYNY_TYPES)

    def risk(self, output: Output) -> float:
        return output.values[0]

    def categories(self, output: Output) -> list[float]:
        lines = (self.calibration.get(name, _UNCHANGED) for name in CATEGORIES)
        pairs = zip(output.values[1:], lines, strict=False)
        return [odds * line.scale + line.shift for odds, line in pairs]

    def misogyny_type(self, outputs: Iterable[Output]) -> str:
        worst = max(outputs, key=lambda output: output.values[_MISOGYNY])
        types = worst.values[_FIRST_TYPE:]
        return MISOGYNY_TYPES[types.index(max(types))]


ModelSpec = Annotated[VotingForest | CorrectingForest | VotingEncoder, Field(discriminator="kind")]


class Blend(Spec):
    """The voters' score is the logistic of `bias` plus each one's weight times its log-odds."""

    bias: float = 0.0
    # Taken off each window's log-odds, times the logarithm of the number of windows.
    window_discount: float = Field(default=0.6, ge=0)
    # Whether the voters know only English, and so must not judge other languages.
    english_only: bool = False
