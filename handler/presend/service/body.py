"""The one place where a request's body is parsed, whatever its content type claims."""

import base64
import json
import re
from typing import Any

from presend.errors import RequestError
from presend.text.message import replace_surrogates

# Room for the longest message with every character escaped.
MAX_BODY_BYTES = 256 * 1024
# Room for a photo of 6 MB, in base64.
MAX_PHOTO_BODY_BYTES = 8 * 2**20
_MAX_DEPTH = 32
_STRING_OR_WORD = re.compile(r'"(?:[^"\\]|\\.)*+"?|(\w++)(\s*+:)?', re.DOTALL)


def parse_body(
    body: str | bytes | None,
    is_base64: bool = False,
    *,
    bare_keys: bool = False,
    most_bytes: int = MAX_BODY_BYTES,
) -> dict[str, Any]:
    text = _decode(body or "", is_base64, most_bytes).removeprefix("\ufeff")
    if not text.strip():
        raise _invalid('the body is empty; send JSON such as {"message": "..."}')
    # Only a photo's one long string may fill the larger limit. So many values are slow to read.
    if most_bytes > MAX_BODY_BYTES and sum(map(text.count, ",[{")) > MAX_BODY_BYTES:
        raise body_too_large(MAX_BODY_BYTES)
    if bare_keys:
        text = _STRING_OR_WORD.sub(lambda found: f'"{found[1]}":' if found[2] else found[0], text)
    try:
        parsed = _DECODER.decode(text)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise _invalid(f"the body is not valid JSON: {error.msg} ({place})") from None
    except RecursionError:
        raise _too_deep() from None
    except ValueError:
        raise _invalid("the body holds a number with too many digits") from None
    cleaned = _without_surrogates(parsed, 0)
    if not isinstance(cleaned, dict):
        raise _invalid('the body must be a JSON object, such as {"message": "..."}')
    return cleaned


def body_too_large(most_bytes: int) -> RequestError:
    return RequestError("body_too_large", f"the body is over {most_bytes:,} bytes")


def _decode(body: str | bytes, is_base64: bool, most_bytes: int) -> str:
    try:
        if is_base64:
            body = base64.b64decode(body)
        data = replace_surrogates(body).encode() if isinstance(body, str) else body
    except ValueError:
        raise _invalid("the body is marked as base64 but is not") from None
    if len(data) > most_bytes:
        raise body_too_large(most_bytes)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        message = f"the body is not UTF-8 (at byte {error.start})"
        raise RequestError("invalid_encoding", message) from None


def _without_surrogates(value: Any, depth: int) -> Any:
    if depth > _MAX_DEPTH:
        raise _too_deep()
    if isinstance(value, dict):
        return {
            replace_surrogates(key): _without_surrogates(item, depth + 1)
            for key, item in value.items()
        }
    if isinstance(value, list):
        return [_without_surrogates(item, depth + 1) for item in value]
    return replace_surrogates(value) if isinstance(value, str) else value


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # With two messages, we might check one while the caller delivers the other.
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise _invalid("the body's JSON repeats a key")
    return fields


def _refuse_constant(name: str) -> None:
    raise _invalid(f"the body is not valid JSON: it holds {name}")


_DECODER = json.JSONDecoder(object_pairs_hook=_unique_keys, parse_constant=_refuse_constant)


def _too_deep() -> RequestError:
    return _invalid(f"the body's JSON is nested more than {_MAX_DEPTH} deep")


def _invalid(message: str) -> RequestError:
    return RequestError("invalid_json", message)
