"""Builds the device file: a line with the format and a checksum, and then JSON in ASCII."""

import hashlib
import json
import zlib
from functools import lru_cache
from weakref import WeakKeyDictionary

from presend.bundle.loaded import Bundle
from presend.device.light_model import STARTER
from presend.device.text import fold_table, symbols
from presend.device.word_tables import word_tables
from presend.errors import UnknownPolicyError

MAGIC, FORMAT = "presend-device-model", 1
# Raise it when the same bundle gives other tables, so that devices fetch the file again.
_REVISION = 1

_built: WeakKeyDictionary[Bundle, dict[str | None, str]] = WeakKeyDictionary()


def file_id(bundle: Bundle, policy: str | None) -> str:
    """Known without building the file, so that an unchanged one costs nothing."""
    if bundle.policies.named(policy).text == "name":
        raise UnknownPolicyError("a device checks messages, and that policy is for display names")
    parts = FORMAT, _REVISION, bundle.manifest.version, bundle.manifest.files, policy, _light()[1]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:20]


def device_file(bundle: Bundle, policy: str | None = None) -> str:
    if policy not in (built := _built.setdefault(bundle, {})):
        settings = bundle.policies.named(policy)
        fields = {
            "id": file_id(bundle, policy),
            "bundle": bundle.manifest.version,
            "policy": policy,
            "threshold": settings.models.threshold,
            "folds": fold_table(),
            "symbols": "".join(sorted(symbols())),
            **word_tables(bundle.dictionary, settings.severities),
            "model": json.loads(_light()[0]),
        }
        body = json.dumps(fields, separators=(",", ":"))
        built[policy] = f"{MAGIC} {FORMAT} {zlib.crc32(body.encode()):08x}\n{body}"
    return built[policy]


@lru_cache(1)
def _light() -> tuple[bytes, str]:
    data = STARTER.read_bytes()
    return data, hashlib.sha256(data).hexdigest()
