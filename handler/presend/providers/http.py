"""HTTP calls with limits. No error or log line quotes an address or a body: those hold keys."""

import json
import logging
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple
from urllib.parse import urlencode

import urllib3
from urllib3 import exceptions

from presend.errors import ProviderError, SettingsError

_MOST_ANSWER_BYTES = 1_000_000


class TransportError(Exception):
    """Its text follows the name of whoever was called."""


class TooLargeError(TransportError):
    pass


class Reply(NamedTuple):
    status: int
    location: str | None
    data: bytes


class Client:
    """It follows no redirect, and keeps its connections open."""

    def __init__(self, seconds: float) -> None:
        # Its lines hold whole URLs.
        logging.getLogger("urllib3").setLevel(logging.ERROR)
        self._seconds = seconds
        self._pool = urllib3.PoolManager(maxsize=16, timeout=seconds, retries=False)

    def request(self, url: str, body: object = None, *, most_bytes: int) -> Reply:
        method, deadline = "GET" if body is None else "POST", time.monotonic() + self._seconds
        with _transport_failures():
            response = self._pool.request(
                method, url, json=body, redirect=False, preload_content=False
            )
            try:
                data = _read(response, most_bytes, deadline)
            except Exception:
                response.close()
                raise
            finally:
                response.release_conn()
        return Reply(response.status, response.get_redirect_location() or None, data)


class JsonService:
    def __init__(self, name: str, url: str, seconds: float) -> None:
        try:
            parsed = urllib3.util.parse_url(url)
        except exceptions.LocationParseError:
            parsed = urllib3.util.Url()
        if parsed.scheme not in ("http", "https") or not parsed.host or parsed.query:
            raise SettingsError(f"the address of {name} must be like https://HOST/PATH")
        self._name, self._url, self._client = name, url, Client(seconds)

    def call(
        self, body: object = None, query: Mapping[str, str] | None = None
    ) -> tuple[int, dict[str, Any]]:
        """The status and the answer, which is empty if an error came in another format."""
        url = f"{self._url}?{urlencode(query)}" if query else self._url
        try:
            reply = self._client.request(url, body, most_bytes=_MOST_ANSWER_BYTES)
        except TransportError as error:
            raise ProviderError(f"{self._name} {error}") from None
        try:
            answer = json.loads(reply.data)
        except (ValueError, RecursionError):
            answer = None
        if reply.status == 200 and not isinstance(answer, dict):
            raise ProviderError(f"{self._name} answered with something other than its JSON")
        return reply.status, answer if isinstance(answer, dict) else {}


def status_problem(status: int) -> str:
    causes = {401: "refused the key", 402: "is out of credit", 403: "refused the key"}
    cause = "is throttling" if status == 429 else causes.get(status, "failed")
    return f"{cause} (HTTP {status})"


def _read(response: Any, most_bytes: int, deadline: float) -> bytes:
    too_large = TooLargeError(f"sent more than {most_bytes:,} bytes")
    if (response.length_remaining or 0) > most_bytes:
        raise too_large
    data = bytearray()
    while chunk := response.read1(256 * 1024, decode_content=True):
        data += chunk
        if len(data) > most_bytes:
            raise too_large
        if time.monotonic() > deadline:
            raise TransportError("was too slow")
    return bytes(data)


@contextmanager
def _transport_failures() -> Iterator[None]:
    try:
        yield
    except exceptions.NewConnectionError:
        raise TransportError("could not be reached") from None
    except exceptions.TimeoutError:
        raise TransportError("was too slow") from None
    except exceptions.SSLError:
        raise TransportError("could not be reached over TLS") from None
    except (exceptions.HTTPError, OSError):
        raise TransportError("broke off its answer") from None
