"""List, test and change the flag words. A change makes a new version, with no retraining."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.dictionary.entry import SEVERITIES
from presend_cli import word_changes, word_queries
from presend_cli.options import add_bundle


def configure(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(metavar="ACTION", required=True)

    add = actions.add_parser("add", help="flag words or phrases")
    add.add_argument("terms", metavar="TERM", nargs="+", help="quote a phrase or a *wildcard")
    add.add_argument("--rule", choices=("flag", "exact", "disguised"), help="default: flag")
    add.set_defaults(act=word_changes.add)

    remove = actions.add_parser("remove", help="stop flagging words or phrases")
    remove.add_argument("terms", metavar="TERM", nargs="+")
    remove.add_argument("--allowed", action="store_true", help="remove allowed phrases instead")
    remove.set_defaults(act=word_changes.remove)

    allow = actions.add_parser("allow", help="flag nothing inside these phrases")
    allow.add_argument("terms", metavar="PHRASE", nargs="+")
    allow.set_defaults(act=word_changes.allow)

    from_file = actions.add_parser("import", help="add a word list: text, CSV, JSON or xlsx")
    from_file.add_argument("file", metavar="FILE", type=Path)
    from_file.add_argument("--replace", action="store_true", help="drop all that is not in FILE")
    from_file.add_argument(
        "--force", action="store_true", help="also import terms that would block everyday chat"
    )
    from_file.add_argument(
        "--skip-bad-rows", action="store_true", help="go on without the rows that can't be read"
    )
    from_file.set_defaults(act=word_changes.import_file)

    listing = actions.add_parser("list", help="print the dictionary as CSV")
    listing.set_defaults(act=word_queries.list_entries)

    test = actions.add_parser("test", help="show what the dictionary alone finds in a message")
    test.add_argument("text", metavar="TEXT")
    test.set_defaults(act=word_queries.test_text)

    for action in (add, from_file):
        action.add_argument("--category", type=str.lower, help="default: profanity")
        action.add_argument(
            "--severity", type=str.lower, choices=SEVERITIES, help="default: strong"
        )
    for action in (add, remove, allow, from_file):
        action.add_argument("--dry-run", action="store_true", help="show it, and change nothing")
    for action in (add, remove, allow, from_file, listing, test):
        add_bundle(action)


def run(arguments: Namespace) -> None:
    arguments.act(arguments)
