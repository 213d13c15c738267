"""A vendor's key, from the environment or from Secrets Manager."""

import logging
import math
import threading
import time
from collections.abc import Callable

from presend.errors import ProviderError, StorageError
from presend.runtime.aws import client_for, failures

_PREFIX = "secretsmanager:"
_KEPT_SECONDS = 300


class Secret:
    def __init__(self, setting: str, clock: Callable[[], float] = time.time) -> None:
        """`setting` is the key itself, `secretsmanager:NAME`, or a secret's ARN."""
        is_stored = setting.startswith((_PREFIX, "arn:"))
        self._name = setting.removeprefix(_PREFIX) if is_stored else None
        self._value = "" if is_stored else setting
        self._clock, self._read_at, self._lock = clock, -math.inf, threading.Lock()

    def value(self) -> str:
        """A rotated key is seen within minutes. In an outage, the last one goes on being used."""
        is_due = self._name and self._clock() - self._read_at > _KEPT_SECONDS
        if is_due and self._lock.acquire(blocking=not self._value):
            try:
                if self._clock() - self._read_at > _KEPT_SECONDS:
                    self._refresh()
            finally:
                self._lock.release()
        return self._value

    def _refresh(self) -> None:
        # With the root logger at DEBUG, it would log the answer.
        logging.getLogger("botocore").setLevel(logging.INFO)
        try:
            with failures(f"read the secret {self._name}", "Secrets Manager"):
                client = client_for("secretsmanager", fail_fast=True)
                value = client.get_secret_value(SecretId=self._name).get("SecretString", "").strip()
            if not value or value.startswith("{"):
                raise StorageError(
                    f"the secret {self._name} must hold the key alone, as plain text"
                )
            self._value = value
        except StorageError as error:
            if not self._value:
                raise ProviderError(str(error)) from None
        self._read_at = self._clock()
