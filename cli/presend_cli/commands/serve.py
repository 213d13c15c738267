"""Serve the Lambda's own routes on this machine."""

import ipaddress
from argparse import ArgumentParser, Namespace

from presend.bundle.homes import find_home
from presend.errors import SettingsError
from presend.keys.homes import find_key_home
from presend.settings import location_setting, reload_seconds
from presend_cli.options import add_bundle


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--port", metavar="N", type=int, default=8080, help="default: 8080")
    parser.add_argument("--host", default="127.0.0.1", help="any but loopback needs --keys")
    parser.add_argument(
        "--keys", metavar="FILE|s3://...", help="require these API keys (default: PRESEND_KEYS)"
    )
    add_bundle(parser)


def run(arguments: Namespace) -> None:
    from presend.api.app import App
    from presend_cli.server import serve

    keys = arguments.keys or location_setting("PRESEND_KEYS")
    host = "127.0.0.1" if arguments.host == "localhost" else arguments.host
    if not keys and not _is_loopback(host):
        raise SettingsError(
            f"{host} is not a loopback address, so callers need keys. "
            "Make one with `presend keys create keys.json`, and pass --keys keys.json"
        )
    if not 0 <= arguments.port <= 65535:
        raise SettingsError(f"the port {arguments.port} is not between 0 and 65535")
    app = App(find_home(arguments.bundle), find_key_home(keys) if keys else None, reload_seconds())
    app.bundles.load()
    serve(app, host, arguments.port, local_only=not keys)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
