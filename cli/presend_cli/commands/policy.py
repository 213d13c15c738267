"""Show or change a bundle's policy. A change is checked first, and makes a new version."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import POLICY
from presend.errors import SettingsError
from presend.files.decoding import decode
from presend.files.policy_file import read_policy, write_preset
from presend.policy.presets import PRESETS
from presend_cli.options import add_bundle, editable_location


def configure(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    show = actions.add_parser("show", help="print policy.toml")
    change = actions.add_parser("set", help="use a preset, or a policy file of your own")
    change.add_argument("policy", metavar="|".join((*PRESETS, "FILE")))
    for action in (show, change):
        add_bundle(action)


def run(arguments: Namespace) -> None:
    if arguments.action == "show":
        print(decode(locate_bundle(arguments.bundle).current().read(POLICY), POLICY), end="")
        return
    if arguments.policy in PRESETS:
        data = write_preset(arguments.policy)
    elif Path(arguments.policy).exists():
        data = Path(arguments.policy).read_bytes()
    else:
        raise SettingsError(f"{arguments.policy!r} is no file, nor one of {', '.join(PRESETS)}")
    if not data.strip():
        raise SettingsError(f"{arguments.policy} is empty; `presend policy set default` resets it")
    read_policy(data, arguments.policy)
    location = editable_location(arguments)
    changed = location.update(lambda contents: contents.changed({POLICY: data}))
    print(f"Version {changed.manifest.version} is live in {location}")
