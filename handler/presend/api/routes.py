"""The public function's routes."""

from functools import cache

from presend.api import antispam, batch, check, classify, health, moderations, openapi
from presend.api.perspective import analyze, discovery
from presend.api.site import Site

_MODULES = (classify, check, batch, health, openapi, analyze, discovery, moderations, antispam)


@cache
def public_site() -> Site:
    return Site([module.router for module in _MODULES])
