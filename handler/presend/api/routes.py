"""The public function's routes."""

from functools import cache

from presend.api import (
    antispam,
    appeals,
    batch,
    check,
    classify,
    health,
    members,
    moderations,
    openapi,
    reports,
)
from presend.api.perspective import analyze, discovery, suggest
from presend.api.site import Site

_MODULES = (
    *(classify, check, batch, health, openapi),
    *(reports, appeals, members),
    *(analyze, suggest, discovery, moderations, antispam),
)


@cache
def public_site() -> Site:
    return Site([module.router for module in _MODULES])
