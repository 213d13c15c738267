"""Reads a record's data. A damaged one is named by its key, since its data may be a message."""

from typing import TypeVar

from pydantic import BaseModel, ValidationError

from presend.errors import DamagedRecordError
from presend.review.stores.interface import Record
from presend.runtime.telemetry import log_failure

_Model = TypeVar("_Model", bound=BaseModel)


def parse(model: type[_Model], record: Record) -> _Model:
    try:
        return model.model_validate_json(record.data)
    except ValidationError:
        raise DamagedRecordError(f"the record {'/'.join(record.key)} is damaged") from None


def readable(model: type[_Model], record: Record | None) -> _Model | None:
    """None for a damaged record too, which is logged."""
    try:
        return parse(model, record) if record else None
    except DamagedRecordError as error:
        log_failure("record left out", error)
        return None
