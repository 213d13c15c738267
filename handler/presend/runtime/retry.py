"""Read, change and write again, when someone else's write got in between."""

import random
import time
from collections.abc import Callable
from typing import TypeVar

from presend.errors import ConflictError

_Result = TypeVar("_Result")
_ATTEMPTS = 12


def retry_on_conflict(attempt: Callable[[], _Result]) -> _Result:
    for number in range(1, _ATTEMPTS):
        try:
            return attempt()
        except ConflictError:
            time.sleep(random.uniform(0, 0.05 * number))
    return attempt()
