"""Puts a trained bundle live in S3, once it is proved fit to serve."""

from collections.abc import Callable
from importlib.util import find_spec

from presend.bundle.bucket import Bucket
from presend.bundle.contents import Contents
from presend.bundle.folder import Folder, starter_folder
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import FLAG_WORDS, POLICY
from presend.bundle.trial import Trial
from presend.errors import BundleError
from presend_training.chat import read_chat
from presend_training.progress import say

_FLAGS = {FLAG_WORDS: "--replace-words", POLICY: "--replace-policy"}


def publish(
    contents: Contents,
    bucket: Bucket,
    *,
    replace_words: bool = False,
    replace_policy: bool = False,
    trial: Trial | None = None,
    vet: Callable[[Bundle, Bundle], None] | None = None,
) -> str:
    """Returns the version. The live words and policy stay unless they are to be replaced.

    `vet` is given the live bundle and the candidate as it would serve, and raises to refuse it.
    """
    bundle = Bundle(contents)
    _prove(contents, bundle)
    to_keep = [
        name
        for name, replace in zip(_FLAGS, (replace_words, replace_policy), strict=True)
        if not replace
    ]
    kept: dict[str, bytes] = {}

    def merged(read_live: Callable[[], Contents | None]) -> Contents:
        kept.clear()
        try:
            if to_keep and (live := read_live()):
                kept.update({name: live.read(name) for name in to_keep})
        except BundleError as error:
            raise BundleError(
                f"the live words and policy can't be kept: {error}. To publish this bundle's own, "
                "pass --replace-words --replace-policy"
            ) from None
        candidate = contents.changed(kept)
        loaded = Bundle(candidate, previous=bundle)
        if vet:
            vet(Bundle(read_live() or Folder(starter_folder()).current(), previous=loaded), loaded)
        return candidate

    published = bucket.publish(merged, trial)
    for name, data in kept.items():
        if data != contents.read(name):
            say(f"Kept the live {name}, which differs from this bundle's. See {_FLAGS[name]}.")
    return published.manifest.version


def _prove(contents: Contents, bundle: Bundle) -> None:
    if find_spec("sklearn") is None:
        say("Without scikit-learn, the forests' parity rests on the proof made in training.")
        return
    from presend_training.forests.parity import prove_parity

    prove_parity(contents, bundle, [example.text for example in read_chat("dev")])
