"""The only form in which anyone's words are stored."""

from typing import Literal

from pydantic import BaseModel

from presend.result import Result
from presend.review.masking import mask_contacts

_MOST_MARKS = 200


class Mark(BaseModel, frozen=True):
    """A stretch of the masked text, in code points: a flag word, or what the models flag."""

    start: int
    end: int
    term: str | None = None


class Excerpt(BaseModel, frozen=True):
    kind: Literal["message", "report", "appeal"]
    text: str
    written_at: float
    marks: tuple[Mark, ...] = ()

    @classmethod
    def of_message(cls, result: Result, now: float) -> "Excerpt":
        masked = mask_contacts(result.message)
        spans = ((masked.own_span(m.start, m.end), m.term) for m in marks_of(result)[:_MOST_MARKS])
        marks = tuple(Mark(start=start, end=end, term=term) for (start, end), term in spans)
        return cls(kind="message", text=masked.text, written_at=now, marks=marks)

    @classmethod
    def of_reason(cls, kind: Literal["report", "appeal"], text: str, now: float) -> "Excerpt":
        return cls(kind=kind, text=mask_contacts(text).text, written_at=now)


def marks_of(result: Result) -> list[Mark]:
    matches = [Mark(start=m.start, end=m.end, term=m.term) for m in result.matches]
    return matches + [Mark(start=span.start, end=span.end) for span in result.spans]
