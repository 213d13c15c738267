"""The public function's routes."""

from presend.api import (
    antispam,
    appeals,
    batch,
    check,
    classify,
    device_model,
    health,
    members,
    moderations,
    photos,
    reports,
    statements,
)
from presend.api.perspective import analyze, discovery, suggest
from presend.web.app import PHOTO_PATHS
from presend.web.envelopes import OPENAI_PATH
from presend.web.openapi import description_route

_MODULES = (
    *(classify, check, batch, health, reports, appeals, members, statements),
    *(analyze, suggest, discovery, moderations, antispam, photos, device_model),
)
_ROUTES = [route for module in _MODULES for route in module.router.routes]

PUBLIC_ROUTES = (*_ROUTES, description_route(_ROUTES))
# The stack sends these to the image function, once there is one.
PHOTO_ROUTES = tuple(route for route in _ROUTES if route.path in (*PHOTO_PATHS, OPENAI_PATH))
