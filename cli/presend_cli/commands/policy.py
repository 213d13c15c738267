"""Show or change a bundle's policy. A change is checked first, and makes a new version."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.homes import find_home
from presend.bundle.manifest import POLICY
from presend.errors import SettingsError
from presend.policy.policy_file import read_policy, write_preset
from presend.policy.presets import PRESETS
from presend.tables.decoding import decode
from presend_cli.options import add_bundle, editable_home


def configure(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    show = actions.add_parser("show", help="print policy.toml")
    change = actions.add_parser("set", help="use a preset, or a policy file of your own")
    change.add_argument("policy", metavar="|".join((*PRESETS, "FILE")))
    for action in (show, change):
        add_bundle(action)


def run(arguments: Namespace) -> None:
    if arguments.action == "show":
        print(decode(find_home(arguments.bundle).current().read(POLICY), POLICY), end="")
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
    home = editable_home(arguments)
    changed = home.update(lambda contents: contents.changed({POLICY: data}))
    print(f"Version {changed.manifest.version} is live in {home}")
