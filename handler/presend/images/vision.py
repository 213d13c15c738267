"""Google Vision's SafeSearch."""

import base64
import re
from typing import Any

from PIL import Image

from presend.errors import ProviderError
from presend.images.decoding import as_jpeg
from presend.images.interface import Scores
from presend.providers.http import JsonService, status_problem
from presend.providers.secrets import Secret

URL = "https://vision.googleapis.com/v1"
_SECONDS = 5.0
_CATEGORIES = {"adult": "nudity", "racy": "suggestive", "violence": "violence"}
_LIKELIHOODS = {
    "VERY_UNLIKELY": 0.02,
    "UNLIKELY": 0.2,
    "POSSIBLE": 0.5,
    "LIKELY": 0.75,
    "VERY_LIKELY": 0.95,
}
_RPC_CODES = {
    3: "INVALID_ARGUMENT",
    4: "DEADLINE_EXCEEDED",
    7: "PERMISSION_DENIED",
    8: "RESOURCE_EXHAUSTED",
    13: "INTERNAL",
    14: "UNAVAILABLE",
}
_NAME = re.compile(r"[A-Z][A-Z_]{1,39}")


class Vision:
    name = "vision"

    def __init__(self, key: Secret, url: str = URL) -> None:
        root = url.rstrip("/").removesuffix("/v1")
        self._key = key
        self._service = JsonService("Google Vision", f"{root}/v1/images:annotate", _SECONDS)

    def score(self, frame: Image.Image) -> Scores:
        image = {"content": base64.b64encode(as_jpeg(frame)).decode()}
        request = {"image": image, "features": [{"type": "SAFE_SEARCH_DETECTION"}]}
        status, answer = self._service.call({"requests": [request]}, {"key": self._key.value()})
        if status != 200:
            raise ProviderError(
                f"Google Vision {status_problem(status)}{_names(answer.get('error'))}"
            )
        match answer:
            case {"error": error} | {"responses": [{"error": error}]} if error:
                raise ProviderError(f"Google Vision could not read the photo{_names(error)}")
            case {"responses": [{"safeSearchAnnotation": dict(found)}]}:
                words = {name: str(found.get(name)) for name in _CATEGORIES}
                if set(words.values()) <= _LIKELIHOODS.keys():
                    return _scores(words)
        raise ProviderError("Google Vision answered with no likelihood for the photo")


def _scores(words: dict[str, str]) -> Scores:
    return Scores(
        {_CATEGORIES[name]: _LIKELIHOODS[word] for name, word in words.items()},
        tuple(f"{name}: {word}" for name, word in words.items() if _LIKELIHOODS[word] >= 0.5),
    )


def _names(error: Any) -> str:
    """An error's fixed names. Its message may quote the key."""
    if not isinstance(error, dict):
        return ""
    code, details = error.get("code"), error.get("details")
    names = [error.get("status"), _RPC_CODES.get(code) if isinstance(code, int) else None]
    if isinstance(details, list):
        names += (each.get("reason") for each in details if isinstance(each, dict))
    known = dict.fromkeys(name for name in names if isinstance(name, str) and _NAME.fullmatch(name))
    return f": {', '.join(known)}" if known else ""
