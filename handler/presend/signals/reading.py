"""What the flag words and the models make of one text, with no context and no rules."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from presend.dictionary.preprocessor import Match, PreparedMessage
from presend.models.ensemble import Prediction


@dataclass(frozen=True, slots=True)
class Reading:
    message: PreparedMessage
    matches: tuple[Match, ...]
    prediction: Prediction
    # The categories, where a flag word's own scores 1, and the models' signals.
    scores: Mapping[str, float]
    is_doubted: bool

    @property
    def is_flagged(self) -> bool:
        return self.is_doubted or bool(self.matches)

    def highest(self, *names: str) -> float:
        return max(self.scores.get(name, 0.0) for name in names)


Read = Callable[[str], Reading]
