"""The way a photo goes: fetch, decode, and ask the provider about each chosen frame."""

from functools import partial

from PIL import Image

from presend.errors import ProviderError, RequestError, SettingsError
from presend.images import vision
from presend.images.classifier import Classifier
from presend.images.decoding import decode
from presend.images.fetching import Fetcher
from presend.images.interface import ImageProvider, Scores
from presend.images.origins import Origins
from presend.images.previews import preview
from presend.images.rekognition import Rekognition
from presend.providers.background import Background
from presend.providers.secrets import Secret
from presend.runtime.settings import setting

# With the five for fetching, these fit into the gateway's 30 seconds.
_DECODING_SECONDS, _PROVIDER_SECONDS = 10, 8


class Scanner:
    def __init__(
        self, provider: ImageProvider, fetcher: Fetcher, seconds: float = _PROVIDER_SECONDS
    ) -> None:
        self.provider, self.fetch, self._seconds = provider, fetcher.fetch, seconds

    def scan(self, data: bytes) -> Scores:
        """Each category's highest score. If one frame can't be judged, nor can the photo."""
        late = ProviderError(f"the image provider ({self.provider.name}) was too slow")
        calls = [Background(partial(self.provider.score, f), self._seconds) for f in _frames(data)]
        found = [call.result(late) for call in calls]
        return Scores(
            {n: round(max(each.categories[n] for each in found), 4) for n in found[0].categories},
            tuple(dict.fromkeys(label for each in found for label in each.labels)),
        )

    def previews(self, data: bytes, *, is_blurred: bool) -> list[str]:
        return [preview(frame, is_blurred=is_blurred) for frame in _frames(data)]


def open_scanner(provider: str) -> Scanner:
    fetcher = Fetcher(Origins(setting("PRESEND_MEDIA_ORIGINS")))
    return Scanner(_provider(provider), fetcher)


def _provider(name: str) -> ImageProvider:
    if name == "rekognition":
        return Rekognition()
    if name != "vision":
        return Classifier(name)
    if not (key := setting("PRESEND_VISION_KEY")):
        raise SettingsError("the image provider vision needs PRESEND_VISION_KEY")
    return vision.Vision(Secret(key), setting("PRESEND_VISION_URL") or vision.URL)


def _frames(data: bytes) -> list[Image.Image]:
    problem = f"the photo takes over {_DECODING_SECONDS} seconds to decode"
    late = RequestError("image_too_large", problem)
    return Background(partial(decode, data), _DECODING_SECONDS).result(late)
