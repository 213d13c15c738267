"""Splits for the sets that were published without any."""

import hashlib

from presend.files.example import Split


def hashed_split(unit: str, *, dev_percent: int = 10, test_percent: int = 10) -> Split:
    """Return the split of a text, pair or conversation: the same on any machine, in any order."""
    percentile = int.from_bytes(hashlib.sha256(unit.encode()).digest()[:8]) % 100
    if percentile < test_percent:
        return "test"
    return "dev" if percentile < test_percent + dev_percent else "train"
