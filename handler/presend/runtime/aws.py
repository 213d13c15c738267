"""Clients for AWS, with their failures as presend's own errors."""

import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from presend.errors import ConflictError, StorageError

# Seconds to connect, seconds to read, and attempts.
_DEFAULT = 5.0, 60.0, 3
_FAIL_FAST = 1.0, 2.0, 2
# A check waits for these two, and can answer without them.
_OPTIONAL = dict.fromkeys(("dynamodb", "sns"), (0.5, 1.0, 2))
_BY_SERVICE = _OPTIONAL | {"rekognition": (1.0, 4.0, 2)}

# Clients may be shared between threads, but the session that makes them may not.
_SESSION_LOCK = threading.Lock()


def client_for(service: str, *, fail_fast: bool) -> Any:
    """`fail_fast` is for a function with a caller waiting: it gives up within seconds."""
    # Imported late: it is a third of a cold start, and the starter bundle doesn't need it.
    from botocore.config import Config

    connect, read, attempts = _BY_SERVICE.get(service, _FAIL_FAST) if fail_fast else _DEFAULT
    retries = {"mode": "standard", "total_max_attempts": attempts}
    config = Config(connect_timeout=connect, read_timeout=read, retries=retries)
    with _SESSION_LOCK:
        return _session(_aws_settings()).client(service, config=config)


@cache
def _session(settings: tuple[tuple[str, str], ...]) -> Any:
    """Shared, since each one parses the endpoint tables again, until its settings change."""
    import boto3

    return boto3.session.Session()


def _aws_settings() -> tuple[tuple[str, str], ...]:
    return tuple(item for item in os.environ.items() if item[0].startswith("AWS_"))


@contextmanager
def failures(
    action: str, who: str = "AWS", conflicts: Mapping[str, str] | None = None
) -> Iterator[None]:
    """`conflicts` holds the codes that mean a lost race, each with what was being written."""
    from botocore.exceptions import BotoCoreError, ClientError

    try:
        yield
    except ClientError as error:
        # The code alone: the rest of an error may quote what was sent.
        code = error.response.get("Error", {}).get("Code", "an error")
        if conflicts and (what := conflicts.get(code)):
            raise ConflictError(f"someone else changed {what} at the same time") from None
        raise StorageError(f"can't {action}: {who} answered {code}") from None
    except BotoCoreError as error:
        raise StorageError(f"can't {action}: {error}") from None
