"""Show, try or change a bundle's policy. A change is checked first, and makes a new version."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import POLICY
from presend.errors import SettingsError
from presend.files.conversations import read_conversations
from presend.files.decoding import decode
from presend.files.policy_file import read_policy
from presend.files.policy_template import write_preset
from presend.policy.presets import PRESETS
from presend.runtime.progress import say
from presend_cli.options import add_bundle, add_column, add_policy, editable_location
from presend_cli.policy_changes import report_changes


def configure(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    show = actions.add_parser("show", help="print policy.toml")
    change = actions.add_parser("set", help="use a preset, or a policy file of your own")
    change.add_argument("draft", metavar="|".join((*PRESETS, "FILE")))
    test = actions.add_parser("test", help="show what a draft would change, and change nothing")
    test.add_argument("file", metavar="FILE", type=Path, help="messages or conversations")
    test.add_argument(
        "--draft", default=POLICY, help="a policy file or a preset (default: policy.toml)"
    )
    test.add_argument("--show", metavar="N", type=int, default=5, help="examples of each change")
    add_policy(test)
    add_column(test)
    for action in (show, change, test):
        add_bundle(action)


def run(arguments: Namespace) -> None:
    if arguments.action == "show":
        print(decode(locate_bundle(arguments.bundle).current().read(POLICY), POLICY), end="")
    elif arguments.action == "test":
        _test(arguments)
    else:
        data, location = _draft(arguments.draft), editable_location(arguments)
        changed = location.update(lambda contents: contents.changed({POLICY: data}))
        print(f"Version {changed.manifest.version} is live in {location}")


def _test(arguments: Namespace) -> None:
    if arguments.file.suffix.lower() == ".toml":
        raise SettingsError(f"FILE holds the messages; pass the policy as --draft {arguments.file}")
    data, contents = _draft(arguments.draft), locate_bundle(arguments.bundle).current()
    live = Bundle(contents)
    draft = Bundle(contents.changed({POLICY: data}), previous=live)
    rows = read_conversations(arguments.file, arguments.column, say)
    print("\n".join(report_changes(live, draft, arguments.policy, rows, arguments.show)))


def _draft(name: str) -> bytes:
    if name in PRESETS:
        return write_preset(name)
    if not Path(name).exists():
        raise SettingsError(f"{name!r} is no file, nor one of {', '.join(PRESETS)}")
    data = Path(name).read_bytes()
    if not data.strip():
        raise SettingsError(f"{name} is empty; `presend policy set default` resets it")
    read_policy(data, name)
    return data
