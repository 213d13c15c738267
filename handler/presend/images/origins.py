"""`PRESEND_MEDIA_ORIGINS`: the only places that photos are fetched from."""

import re

from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

from presend.errors import RequestError, SettingsError

_S3 = re.compile(r"s3://([A-Za-z0-9._-]+)(?:/(.*))?")
_HOST = re.compile(r"[a-z0-9._-]+|\[[0-9a-f:.]+\]")
_PORTS = {"http": 80, "https": 443}


class Origins:
    def __init__(self, listed: str) -> None:
        self._sites: set[tuple[str, str, int]] = set()
        self._folders: list[str] = []
        for entry in listed.replace(",", " ").split():
            if _S3.fullmatch(entry):
                self._folders.append(entry.rstrip("/") + "/")
            elif (url := _parsed(entry)) and url.request_uri == "/":
                self._sites.add(_site(url))
            else:
                forms = "https://HOST[:PORT] with no path or wildcard, or s3://BUCKET[/FOLDER]"
                raise SettingsError(f"each entry of PRESEND_MEDIA_ORIGINS must be {forms}")

    def web_address(self, address: str) -> str:
        """As the HTTP client's own parser spells it, so that it calls the host that we checked."""
        url = _parsed(address)
        if url is None or _site(url) not in self._sites:
            raise _refusal()
        return url.url

    def s3_object(self, address: str) -> tuple[str, str]:
        found = _S3.fullmatch(address)
        is_listed = any(map(address.startswith, self._folders))
        if not (found and found[2] and is_listed) or ".." in found[2].split("/"):
            raise _refusal()
        return found[1], found[2]


def _parsed(address: str) -> Url | None:
    try:
        url = parse_url(address)
    except LocationParseError:
        return None
    is_plain = url.scheme in _PORTS and url.auth is None and _HOST.fullmatch(url.host or "")
    return url if is_plain and url.port != 0 else None


def _site(url: Url) -> tuple[str, str, int]:
    return str(url.scheme), str(url.host), url.port or _PORTS[str(url.scheme)]


def _refusal() -> RequestError:
    problem = "the photo's address, or one that it redirects to, is not in PRESEND_MEDIA_ORIGINS"
    return RequestError("origin_not_allowed", problem)
