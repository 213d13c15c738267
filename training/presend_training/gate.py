"""A candidate bundle beside the live one, on a labelled file."""

from collections.abc import Sequence
from dataclasses import dataclass

from presend import Result
from presend.bundle.loaded import Bundle
from presend.files.example import Example
from presend_training.checking import check_all
from presend_training.metrics import Confusion

_SHOWN_CHARACTERS = 60


@dataclass(frozen=True)
class GateResult:
    examples: Sequence[Example]
    live: list[Result]
    candidate: list[Result]

    @classmethod
    def between(cls, live: Bundle, candidate: Bundle, examples: Sequence[Example]) -> "GateResult":
        texts = [example.text for example in examples]
        return cls(
            examples,
            check_all(live, texts, "Checking the live bundle"),
            check_all(candidate, texts, "Checking the candidate"),
        )

    @property
    def is_worse(self) -> bool:
        """The share of misses plus the share of false alarms: one costs as much as the other."""
        live, candidate = (
            (1 - c.recall.value if c.recall.value is not None else 0)
            + (c.false_alarm_rate.value or 0)
            for c in map(self._confusion, (self.live, self.candidate))
        )
        return candidate > live + 1e-12

    def report(self) -> str:
        lines = [f"{f'{len(self.examples):,} rows':<12}{'recall':>8}{'false alarms':>14}"]
        for name, results in (("live", self.live), ("candidate", self.candidate)):
            confusion = self._confusion(results)
            lines.append(f"{name:<12}{confusion.recall!s:>8}{confusion.false_alarm_rate!s:>14}")
        changes = [
            _change(*row)
            for row in zip(self.examples, self.live, self.candidate, strict=True)
            if row[1].verdict != row[2].verdict
        ]
        return "\n".join([*lines, f"Changed verdicts: {len(changes):,}", *changes])

    def _confusion(self, results: list[Result]) -> Confusion:
        flags = (result.verdict != "appropriate" for result in results)
        return Confusion.of((example.harmful for example in self.examples), flags)


def _change(example: Example, old: Result, new: Result) -> str:
    was, now = ((result.verdict != "appropriate") == example.harmful for result in (old, new))
    effect = "same" if was == now else "better" if now else "worse"
    # As a literal, so that a message can't send the terminal control codes.
    text = repr(example.text[:_SHOWN_CHARACTERS])
    return f"  {effect:<7}row {example.row}: {old.verdict} -> {new.verdict}  {text}"
