"""Serve the Lambda's own routes, and the moderators' console, on this machine."""

import ipaddress
from argparse import ArgumentParser, Namespace

from presend.errors import SettingsError
from presend.keys.live import open_keys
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
    from presend.server.wsgi import serve
    from presend.service.resources import open_resources

    keys = open_keys(arguments.keys)
    host = "127.0.0.1" if arguments.host == "localhost" else arguments.host
    if not keys and not _is_loopback(host):
        raise SettingsError(
            f"{host} is not a loopback address, so callers need keys. "
            "Make one with `presend keys create keys.json`, and pass --keys keys.json"
        )
    serve(open_resources(arguments.bundle, arguments.store), keys, host, arguments.port)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
