"""The only form in which anyone's words are stored."""

from typing import Literal

from pydantic import BaseModel

from presend.result import Result
from presend.review.masking import mask_contacts

_MOST_MARKS = 200
_LEAD = 25


class Mark(BaseModel, frozen=True):
    """A stretch of the masked text, in code points: a flag word, or what the models flag."""

    start: int
    end: int
    term: str | None = None


class Excerpt(BaseModel, frozen=True):
    # The text of a "photo" is its address.
    kind: Literal["message", "report", "appeal", "photo", "evidence"]
    text: str
    written_at: float
    marks: tuple[Mark, ...] = ()

    @classmethod
    def of_message(cls, result: Result, now: float) -> "Excerpt":
        masked = mask_contacts(result.message)
        spans = ((masked.own_span(m.start, m.end), m.term) for m in marks_of(result)[:_MOST_MARKS])
        marks = tuple(Mark(start=start, end=end, term=term) for (start, end), term in spans)
        return cls(kind="message", text=masked.text, written_at=now, marks=marks)

    def around_first_mark(self, length: int) -> "Excerpt":
        """At most about this many characters, with an ellipsis where some are left out."""
        if len(self.text) <= length:
            return self
        first = self.marks[0].start if self.marks else 0
        start = first - _LEAD if first > 2 * _LEAD else 0
        lead, tail = "…" if start else "", "…" if start + length < len(self.text) else ""
        marks = tuple(
            Mark(
                start=max(mark.start - start, 0) + len(lead),
                end=min(mark.end - start, length) + len(lead),
                term=mark.term,
            )
            for mark in self.marks
            if start < mark.end and mark.start < start + length
        )
        text = lead + self.text[start : start + length] + tail
        return self.model_copy(update={"text": text, "marks": marks})

    @classmethod
    def of_reason(
        cls, kind: Literal["report", "appeal", "evidence"], text: str, now: float
    ) -> "Excerpt":
        return cls(kind=kind, text=mask_contacts(text).text, written_at=now)


def marks_of(result: Result) -> list[Mark]:
    matches = [Mark(start=m.start, end=m.end, term=m.term) for m in result.matches]
    return matches + [Mark(start=span.start, end=span.end) for span in result.spans]
