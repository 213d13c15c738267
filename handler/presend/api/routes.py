"""The public function's routes."""

from presend.api import (
    antispam,
    appeals,
    batch,
    check,
    classify,
    health,
    members,
    moderations,
    reports,
    statements,
)
from presend.api.perspective import analyze, discovery, suggest
from presend.web.openapi import description_route

_MODULES = (
    *(classify, check, batch, health, reports, appeals, members, statements),
    *(analyze, suggest, discovery, moderations, antispam),
)
_ROUTES = [route for module in _MODULES for route in module.router.routes]

PUBLIC_ROUTES = (*_ROUTES, description_route(_ROUTES))
