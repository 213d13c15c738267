"""The console function's routes. They serve its own page, and are not a public API."""

from dataclasses import replace

from presend.console import cases, decisions, groups, members, overview, page, rules, trying, words

CONSOLE_ROUTES = tuple(
    replace(route, role="moderator")
    for module in (page, overview, cases, decisions, groups, members, trying, words, rules)
    for route in module.router.routes
)
