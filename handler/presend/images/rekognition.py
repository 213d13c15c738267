"""Amazon Rekognition's DetectModerationLabels."""

from functools import cached_property
from typing import Any

from PIL import Image

from presend.errors import ProviderError, StorageError
from presend.images.decoding import GROUND, as_jpeg
from presend.images.interface import Scores
from presend.models.categories import IMAGE_CATEGORIES
from presend.runtime.aws import client_for, failures

_LEAST_SIDE, _LEAST_CONFIDENCE = 80, 20
# A label that is not here counts as its parent does.
_LABELS = {
    "Explicit": ("nudity", 1.0),
    "Explicit Nudity": ("nudity", 1.0),
    "Non-Explicit Nudity of Intimate parts and Kissing": ("suggestive", 1.0),
    "Non-Explicit Nudity": ("suggestive", 1.0),
    # Everyday sights in a dating app. At this weight only a strict policy acts on them.
    **dict.fromkeys(
        ("Swimwear or Underwear", "Kissing on the Lips", "Bare Back", "Exposed Male Nipple"),
        ("suggestive", 0.6),
    ),
    "Violence": ("violence", 1.0),
    "Visually Disturbing": ("violence", 1.0),
    "Hate Symbols": ("hate_symbols", 1.0),
}


class Rekognition:
    name = "rekognition"

    def score(self, frame: Image.Image) -> Scores:
        padded = Image.new(
            "RGB", (max(frame.width, _LEAST_SIDE), max(frame.height, _LEAST_SIDE)), GROUND
        )
        padded.paste(frame)
        try:
            with failures("check the photo", "Rekognition"):
                answer = self.client.detect_moderation_labels(
                    Image={"Bytes": as_jpeg(padded)}, MinConfidence=_LEAST_CONFIDENCE
                )
        except StorageError as error:
            raise ProviderError(str(error)) from None
        if "ModerationLabels" not in answer:
            raise ProviderError("Rekognition answered with no list of labels")
        return _scores(answer["ModerationLabels"])

    @cached_property
    def client(self) -> Any:
        return client_for("rekognition", fail_fast=True)


def _scores(labels: list[dict[str, Any]]) -> Scores:
    parents = {label["Name"]: label.get("ParentName") for label in labels}
    categories, names = dict.fromkeys(IMAGE_CATEGORIES, 0.0), []
    # A parent comes with each of its children, so only the most exact labels count.
    for label in (each for each in labels if each["Name"] not in parents.values()):
        parent = parents[label["Name"]]
        line = label["Name"], parent, parents.get(parent)
        if known := next((_LABELS[name] for name in line if name in _LABELS), None):
            category, weight = known
            categories[category] = max(categories[category], weight * label["Confidence"] / 100)
            names += [label["Name"]] if label["Confidence"] >= 50 else []
    return Scores(categories, tuple(names))
