"""The output folder. A run replaces only what an earlier run wrote."""

import json
from contextlib import suppress
from dataclasses import asdict

from presend.errors import SettingsError
from presend_analytics.risk.summary import Summary
from presend_analytics.storage import Folder, spark_path

FORMAT, RUN, SCRATCH = 1, "run.json", "scratch"
_KEPT = "bundle", "messages", "set_aside", "notes"


def claim(out: Folder, source: str) -> None:
    if f"{spark_path(source)}/".startswith(out.url("")):
        raise SettingsError(f"{source} is inside {out.location}. Give --out a folder of its own")
    names = out.names()
    if names and RUN not in names:
        raise SettingsError(f"{out.location} holds other files. Give --out a new or empty folder")
    if not names:
        note_unchecked(out)


def note_unchecked(out: Folder) -> None:
    out.write(RUN, json.dumps({"format": FORMAT}))


def note_checked(out: Folder, source: str, summary: Summary) -> None:
    kept = {name: asdict(summary)[name] for name in _KEPT}
    out.write(RUN, json.dumps({"format": FORMAT, "source": spark_path(source)} | kept, indent=2))


def earlier_summary(out: Folder, source: str) -> Summary:
    with suppress(ValueError, KeyError, TypeError):
        run = json.loads(out.read(RUN))
        if run["format"] == FORMAT and run["source"] == spark_path(source):
            return Summary(*(run[name] for name in _KEPT))
    raise SettingsError(
        f"{out.location} holds no checked messages of {source}, so leave out --reuse"
    )
