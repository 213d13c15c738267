"""CleanTalk's `check_message`: whether a text is spam."""

import re
from typing import Any, NamedTuple

from presend.errors import ProviderError
from presend.providers.http import JsonService, status_problem
from presend.providers.secrets import Secret

URL = "https://moderate.cleantalk.org/api2.0"
# Longer than a check waits, so that a slow first call still leaves an open connection.
_SECONDS = 3.0
_CODE = re.compile(r"[A-Z][A-Z_]{1,39}")
_ACCOUNT_CODES = {"KEY_NOT_FOUND", "SERVICE_DISABLED", "SERVICE_FREEZED", "TRIAL_EXPIRED"}


class Opinion(NamedTuple):
    is_spam: bool
    codes: tuple[str, ...]


class CleanTalk:
    name = "cleantalk"

    def __init__(self, key: Secret, url: str = URL) -> None:
        self._key, self._service = key, JsonService("CleanTalk", url, _SECONDS)

    def judge(self, text: str, address: str | None) -> Opinion:
        request = {"method_name": "check_message", "auth_key": self._key.value(), "message": text}
        # It was made for web forms, and takes a request without these for a robot's.
        form = {"js_on": 1, "submit_time": 15}
        sender = {"sender_ip": address} if address else {}
        status, answer = self._service.call(request | form | sender)
        if status != 200:
            raise ProviderError(f"CleanTalk {status_problem(status)}")
        codes = tuple(filter(_CODE.fullmatch, str(answer.get("codes", "")).split()))[:10]
        # An answer that says "allow" may be an error, so these come first.
        if (errno := whole_number(answer.get("errno") or answer.get("error_no") or 0)) != 0:
            raise ProviderError(error_problem(errno))
        if whole_number(answer.get("account_status", 1)) != 1 or _ACCOUNT_CODES & set(codes):
            raise ProviderError("CleanTalk's account is disabled, out of credit or unknown")
        if (allow := whole_number(answer.get("allow"))) not in (0, 1):
            raise ProviderError("CleanTalk answered with no decision")
        return Opinion(allow == 0, codes)


def error_problem(number: int | None) -> str:
    return "CleanTalk is throttling" if number == 10 else f"CleanTalk answered error {number}"


def whole_number(value: Any) -> int | None:
    """CleanTalk sends some numbers as strings."""
    try:
        return int(value)
    except (TypeError, ValueError, OverflowError):
        return None
