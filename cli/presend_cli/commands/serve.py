"""Serve the Lambda's own routes, and the moderators' console, on this machine."""

import ipaddress
from argparse import ArgumentParser, Namespace

from presend.bundle.homes import find_home
from presend.errors import SettingsError
from presend.keys.homes import find_key_home
from presend.settings import location_setting
from presend_cli.options import add_bundle, add_port, add_store


def configure(parser: ArgumentParser) -> None:
    add_port(parser)
    parser.add_argument("--host", default="127.0.0.1", help="any but loopback needs --keys")
    parser.add_argument(
        "--keys", metavar="FILE|s3://...", help="require these API keys (default: PRESEND_KEYS)"
    )
    add_store(parser, "record flagged messages there")
    add_bundle(parser)


def run(arguments: Namespace) -> None:
    from presend.review.desk import open_desk
    from presend_cli.server import serve

    keys = arguments.keys or location_setting("PRESEND_KEYS")
    host = "127.0.0.1" if arguments.host == "localhost" else arguments.host
    if not keys and not _is_loopback(host):
        raise SettingsError(
            f"{host} is not a loopback address, so callers need keys. "
            "Make one with `presend keys create keys.json`, and pass --keys keys.json"
        )
    key_home = find_key_home(keys, impatient=True) if keys else None
    home = find_home(arguments.bundle, impatient=True)
    serve(home, key_home, open_desk(arguments.store, impatient=True), host, arguments.port)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
