"""What an image provider must do."""

from typing import NamedTuple, Protocol

from PIL import Image


class Scores(NamedTuple):
    # Only the categories that the provider can see, each from 0 to 1.
    categories: dict[str, float]
    # What it found, in its own words.
    labels: tuple[str, ...] = ()


class ImageProvider(Protocol):
    name: str

    def score(self, frame: Image.Image) -> Scores:
        """Raises ProviderError unless the frame was really judged. Threads may call it at once."""
