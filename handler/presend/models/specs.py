"""How a manifest describes its models and the way that they are blended."""

from collections.abc import Iterable
from typing import Annotated, ClassVar, Literal

from pydantic import BaseModel, ConfigDict, Field

from presend.models.categories import CATEGORIES, LANGUAGES, MISOGYNY_TYPES, SIGNALS
from presend.models.interface import Output
from presend.models.odds import log_odds

# An encoder gives the risk, then each category, then each type of misogyny. With
# `heads` at 2, each signal and each language follow.
_MISOGYNY = 1 + CATEGORIES.index("misogyny")
_FIRST_TYPE = 1 + len(CATEGORIES)
_FIRST_SIGNAL = _FIRST_TYPE + len(MISOGYNY_TYPES)
_FIRST_LANGUAGE = _FIRST_SIGNAL + len(SIGNALS)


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
    # Left out at 1, so that a stored manifest is written again byte for byte.
    heads: Literal[1, 2] = Field(default=1, exclude_if=lambda heads: heads == 1)

    @property
    def files(self) -> tuple[str, ...]:
        return self.model, self.tokenizer

    def fits(self, output_count: int) -> bool:
        return output_count == (
            _FIRST_SIGNAL if self.heads == 1 else _FIRST_LANGUAGE + len(LANGUAGES)
        )

    def risk(self, output: Output) -> float:
        return output.values[0]

    def categories(self, output: Output) -> list[float]:
        return self._calibrated(CATEGORIES, output.values[1:_FIRST_TYPE])

    def signals(self, output: Output) -> list[float]:
        return self._calibrated(SIGNALS, output.values[_FIRST_SIGNAL:_FIRST_LANGUAGE])

    def languages(self, output: Output) -> list[float]:
        return output.values[_FIRST_LANGUAGE:]

    def _calibrated(self, names: Iterable[str], values: list[float]) -> list[float]:
        lines = (self.calibration.get(name, _UNCHANGED) for name in names)
        return [odds * line.scale + line.shift for odds, line in zip(values, lines, strict=True)]

    def misogyny_type(self, outputs: Iterable[Output]) -> str:
        worst = max(outputs, key=lambda output: output.values[_MISOGYNY])
        types = worst.values[_FIRST_TYPE:_FIRST_SIGNAL]
        return MISOGYNY_TYPES[types.index(max(types))]


ModelSpec = Annotated[VotingForest | CorrectingForest | VotingEncoder, Field(discriminator="kind")]


class Blend(Spec):
    """The voters' score is the logistic of `bias` plus each one's weight times its log-odds."""

    bias: float = 0.0
    # Taken off each window's log-odds, times the logarithm of the number of windows.
    window_discount: float = Field(default=0.6, ge=0)
    # Whether the voters know only English, and so must not judge other languages.
    english_only: bool = False
