"""Each wire format's clients read failures in that format's own envelope."""

from typing import Any

from presend.api.errors import ApiError
from presend.api.events import is_googles
from presend.api.moderations import PATH as OPENAI_PATH
from presend.api.moderations import openai_envelope
from presend.api.perspective.errors import google_envelope


def envelope(error: ApiError, path: str) -> tuple[int, dict[str, Any]]:
    if is_googles(path):
        return google_envelope(error)
    if path == OPENAI_PATH:
        return error.status, openai_envelope(error)
    return error.status, error.to_dict()
