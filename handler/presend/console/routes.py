"""The console's routes. They serve its own page, and are not a public API."""

from dataclasses import replace

from presend.console import (
    cases,
    decisions,
    groups,
    members,
    overview,
    page,
    photos,
    rules,
    trying,
    words,
)

CONSOLE_ROUTES = tuple(
    replace(route, role="moderator")
    for module in (page, overview, cases, decisions, groups, members, trying, words, rules, photos)
    for route in module.router.routes
)
CONSOLE_PHOTO_ROUTES = tuple(each for each in CONSOLE_ROUTES if each.function is photos.read_photo)
