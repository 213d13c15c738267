"""The console function's routes. They serve its own page, and are not a public API."""

from functools import cache

from presend.api.site import Site
from presend.console import cases, overview, page, restrictions, words


@cache
def console_site() -> Site:
    routers = [module.router for module in (page, overview, cases, restrictions, words)]
    return Site(routers, role="moderator")
