"""Serve the Lambda's own routes, and the moderators' console."""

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
    parser.add_argument(
        "--workers", metavar="N", type=int, default=1, help="processes; one for each core"
    )
    parser.add_argument(
        "--drain",
        metavar="SECONDS",
        type=int,
        default=1,
        help="go on serving this long after SIGTERM",
    )
    add_store(parser, "record flagged messages there")
    add_bundle(parser)


def run(arguments: Namespace) -> None:
    from presend.server.options import Options
    from presend.server.running import serve

    keys = open_keys(arguments.keys)
    host = "127.0.0.1" if arguments.host == "localhost" else arguments.host
    if not keys and not _is_loopback(host):
        raise SettingsError(
            f"{host} is not a loopback address, so callers need keys. "
            "Make one with `presend keys create keys.json`, and pass --keys keys.json"
        )
    places = {name: getattr(arguments, name) for name in ("bundle", "keys", "store")}
    serve(
        Options(
            host=host,
            port=arguments.port,
            workers=arguments.workers,
            drain_seconds=arguments.drain,
            **places,
        )
    )


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
