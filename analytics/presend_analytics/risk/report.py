"""The HTML report: one file, with no script."""

import math
from collections import Counter
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from presend_analytics.risk.summary import LEAST_TOP_RISK, Summary

_MOST_SHARED, _ROW = 6, 34


def render(summary: Summary) -> str:
    text = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["figure"] = "{:,}".format
    tallest = math.log10(max(summary.spread) + 1) or 1
    return environment.from_string(text).render(
        summary=summary,
        least_risk=LEAST_TOP_RISK,
        bars=[(count, math.log10(count + 1) / tallest) for count in summary.spread],
        rings=[ring | _picture(ring["members"]) for ring in summary.rings],
    )


def _picture(members: list[dict[str, Any]]) -> dict[str, Any]:
    """Accounts down the left, what they share down the right, and a line for each use."""
    uses = [[(each["kind"], each["value"]) for each in member["shares"]] for member in members]
    shared = [
        key for key, _ in Counter(key for own in uses for key in own).most_common(_MOST_SHARED)
    ]
    height = _ROW * max(len(members), 1.4 * len(shared))

    def place(number: int, count: int) -> float:
        return round(height * (number + 0.5) / count, 1)

    left = [place(number, len(members)) for number in range(len(members))]
    right = {key: place(number, len(shared)) for number, key in enumerate(shared)}
    return {
        "height": height,
        "accounts": list(zip(members, left, strict=True)),
        "shared": [
            (kind.removeprefix("known_").replace("_", " "), value, y)
            for (kind, value), y in right.items()
        ],
        "lines": [
            (y, right[key])
            for own, y in zip(uses, left, strict=True)
            for key in own
            if key in right
        ],
    }
