"""The console function's routes. They serve its own page, and are not a public API."""

from dataclasses import replace

from presend.console import cases, overview, page, restrictions, words

CONSOLE_ROUTES = tuple(
    replace(route, role="moderator")
    for module in (page, overview, cases, restrictions, words)
    for route in module.router.routes
)
