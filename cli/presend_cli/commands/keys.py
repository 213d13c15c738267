"""Manage API keys. Only their hashes are stored, in a bucket's keys.json or in a local file."""

from argparse import ArgumentParser, Namespace
from typing import get_args

from presend.keys.locations import locate_keys
from presend.keys.ring import Role, new_secret
from presend.runtime.progress import say


def configure(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    create = actions.add_parser("create", help="make a key and print it, once")
    listing = actions.add_parser("list", help="show each key's name and role")
    revoke = actions.add_parser("revoke", help="end a key, within a minute")
    for action in (create, listing, revoke):
        action.add_argument("location", metavar="s3://BUCKET|FILE")
    create.add_argument("--role", choices=get_args(Role), default="backend")
    create.add_argument("--name", help="who or what uses it (default: the role)")
    revoke.add_argument("name", metavar="NAME")


def run(arguments: Namespace) -> None:
    location = locate_keys(arguments.location)
    if arguments.action == "create":
        name, secret = arguments.name or arguments.role, new_secret()
        location.update(lambda ring: ring.adding(name, arguments.role, secret))
        say(f"Created the {arguments.role} key {name!r}. It can't be shown again.")
        print(secret)
    elif arguments.action == "revoke":
        location.update(lambda ring: ring.revoking(arguments.name))
        print(f"Revoked the key {arguments.name!r}")
    else:
        for key in location.read().keys:
            print(f"{key.name:<24} {key.role:<10} {key.created}")
