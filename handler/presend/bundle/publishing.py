"""Puts a trained bundle live in S3."""

from collections.abc import Callable

from presend.bundle.bucket import Bucket
from presend.bundle.contents import Contents
from presend.bundle.folder import Folder, starter_folder
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import FLAG_WORDS, POLICY
from presend.bundle.trial import Trial
from presend.errors import BundleError
from presend.runtime.progress import say

_FLAGS = {FLAG_WORDS: "--replace-words", POLICY: "--replace-policy"}


def publish(
    contents: Contents,
    bundle: Bundle,
    bucket: Bucket,
    *,
    replace_words: bool = False,
    replace_policy: bool = False,
    trial: Trial | None = None,
    check_candidate: Callable[[Bundle, Bundle], None] | None = None,
) -> str:
    """Returns the version. The live words and policy stay unless they are to be replaced.

    `bundle` is `contents`, loaded. `check_candidate` is given the live bundle and the candidate as
    it would serve, and raises to refuse it.
    """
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
        if check_candidate:
            check_candidate(
                Bundle(read_live() or Folder(starter_folder()).current(), previous=loaded), loaded
            )
        return candidate

    published = bucket.publish(merged, trial)
    for name, data in kept.items():
        if data != contents.read(name):
            say(f"Kept the live {name}, which differs from this bundle's. See {_FLAGS[name]}.")
    return published.manifest.version
