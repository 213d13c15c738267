"""Keeps other web pages in the same browser from driving a server that needs no key."""

import re
from collections.abc import Mapping

_LOOPBACK_HOST = re.compile(r"(localhost|127(\.\d+){3}|\[::1\])(:\d+)?", re.IGNORECASE)


def foreign_page(method: str, headers: Mapping[str, str]) -> str | None:
    """Why the request is refused, if it is. A page can't forge any of these headers."""
    host = headers.get("host", "localhost")
    # A page can point its own name at 127.0.0.1, and so become our origin.
    if not _LOOPBACK_HOST.fullmatch(host):
        return "call this server as 127.0.0.1"
    is_link = method == "GET" and headers.get("sec-fetch-dest") == "document"
    is_own_site = headers.get("sec-fetch-site", "none") in ("none", "same-origin")
    is_own_origin = headers.get("origin", f"http://{host}") == f"http://{host}"
    if not (is_own_origin and (is_own_site or is_link)):
        return "another web page may not call this server, since it has no keys"
    return None
