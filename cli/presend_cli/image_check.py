"""`presend check --image`."""

from argparse import Namespace

from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import POLICY
from presend.errors import SettingsError
from presend.files.policy_file import read_policies
from presend.policy.photos import decide_photo
from presend.result import VERDICT_NAMES
from presend.runtime.settings import setting
from presend.signals.outside import Outside


def check_image(arguments: Namespace) -> None:
    if not (provider := setting("PRESEND_IMAGE_PROVIDER")):
        raise SettingsError("no image provider is set: set PRESEND_IMAGE_PROVIDER (docs/photos.md)")
    from presend.images.decoding import MOST_BYTES
    from presend.images.scanner import open_scanner
    from presend.service.photos import answer_of

    contents = locate_bundle(arguments.bundle).current()
    policy = read_policies(contents.read(POLICY), POLICY).named(arguments.policy)
    with arguments.image.open("rb") as file:
        data = file.read(MOST_BYTES + 1)
    scanner = open_scanner(provider)
    scores = scanner.scan(data)
    decision = decide_photo(policy, scores.categories, Outside())
    if arguments.json:
        version = contents.manifest.version
        answer = answer_of(decision, scanner.provider.name, scores, version, Outside())
        print(answer.model_dump_json(exclude_unset=True))
        return
    figures = ", ".join(f"{name} {score:.2f}" for name, score in scores.categories.items())
    print(f"{VERDICT_NAMES[decision.verdict]} ({figures}; action: {decision.action})")
