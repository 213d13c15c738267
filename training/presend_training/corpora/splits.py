"""Splits for the sets that were published without any."""

import hashlib

from presend.files.example import Split


def hashed_split(unit: str, *, dev_percent: int = 10, test_percent: int = 10) -> Split:
    """Return the split of a text, pair or conversation: the same on any machine, in any order."""
    percentile = int.from_bytes(hashlib.sha256(unit.encode()).digest()[:8]) % 100
    if percentile < test_percent:
        return "test"
    return "dev" if percentile < test_percent + dev_percent else "train"


def mostly_train_split(unit: str) -> Split:
    """Split 90/5/5."""
    return hashed_split(unit, dev_percent=5, test_percent=5)


def train_or_dev(unit: str) -> Split:
    """Take a dev split from the training file of a set that was published without one."""
    return hashed_split(unit, dev_percent=5, test_percent=0)
