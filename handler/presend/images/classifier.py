"""A local ONNX image classifier, in the layout of the Hugging Face hub."""

import re
from typing import Annotated, Any, TypeVar

import numpy as np
from PIL import Image
from pydantic import BaseModel, Field, ValidationError

from presend.errors import BundleError, ProviderError, SettingsError
from presend.images.interface import Scores
from presend.images.model_files import model_reader
from presend.runtime.onnx_session import open_session

_File = TypeVar("_File", bound=BaseModel)
_Side = Annotated[int, Field(ge=8, le=2_048)]

_MODELS = "onnx/model_quantized.onnx", "onnx/model.onnx", "model_quantized.onnx", "model.onnx"
_LABELS = {
    **dict.fromkeys(("nudity", "nude", "nsfw", "porn", "hentai", "explicit", "unsafe"), "nudity"),
    **dict.fromkeys(("suggestive", "sexy", "racy"), "suggestive"),
    **dict.fromkeys(("violence", "violent", "gore", "nsfl"), "violence"),
    **dict.fromkeys(("hate_symbols", "hate"), "hate_symbols"),
}


class _Config(BaseModel):
    id2label: dict[int, str]
    problem_type: str | None = None


class _Preprocessing(BaseModel):
    size: _Side | dict[str, _Side] = 224
    crop_size: _Side | dict[str, _Side] | None = None
    resample: Image.Resampling = Image.Resampling.BILINEAR
    do_rescale: bool = True
    rescale_factor: float = 1 / 255
    do_normalize: bool = True
    image_mean: tuple[float, float, float] = 0.5, 0.5, 0.5
    image_std: tuple[float, float, float] = 0.5, 0.5, 0.5

    @property
    def width_and_height(self) -> tuple[int, int]:
        size = self.crop_size or self.size
        if isinstance(size, int):
            return size, size
        side = size.get("shortest_edge", 224)
        return size.get("width", side), size.get("height", side)


class Classifier:
    name = "local"

    def __init__(self, location: str) -> None:
        read = model_reader(location)

        def parsed(kind: type[_File], name: str) -> _File:
            if (data := read(name)) is None:
                raise SettingsError(f"the image model {location} has no {name}")
            try:
                return kind.model_validate_json(data.removeprefix(b"\xef\xbb\xbf"))
            except ValidationError as error:
                first = error.errors()[0]
                problem = " ".join([*map(str, first["loc"][:1]), first["msg"]])
                raise SettingsError(f"{location}/{name} can't be used: {problem}") from None

        self._config = parsed(_Config, "config.json")
        self._preprocessing = parsed(_Preprocessing, "preprocessor_config.json")
        labels = self._config.id2label
        spelled = {number: re.sub(r"\W+", "_", label.lower()) for number, label in labels.items()}
        self._categories = {n: _LABELS[word] for n, word in spelled.items() if word in _LABELS}
        if not self._categories:
            raise SettingsError(
                f"no label of the image model {location} is a finding, so it would pass every "
                f"photo. In its config.json, name one of them {', '.join(_LABELS)}"
            )
        if (data := next(filter(None, map(read, _MODELS)), None)) is None:
            raise SettingsError(f"the image model {location} has none of {', '.join(_MODELS)}")
        try:
            self._session = open_session(data, location, is_optimized=False)
            self.score(Image.new("RGB", (8, 8)))
        except (BundleError, ProviderError) as error:
            raise SettingsError(str(error)) from None

    def score(self, frame: Image.Image) -> Scores:
        chances, categories = self._chances(frame), dict.fromkeys(self._categories.values(), 0.0)
        for number, category in self._categories.items():
            old, new = categories[category], float(chances[number])
            categories[category] = max(old, new) if self._is_multi_label else min(old + new, 1.0)
        likely = (self._config.id2label[n] for n in self._categories if chances[n] >= 0.5)
        return Scores(categories, tuple(likely))

    @property
    def _is_multi_label(self) -> bool:
        return self._config.problem_type == "multi_label_classification"

    def _chances(self, frame: Image.Image) -> Any:
        try:
            given = {self._session.get_inputs()[0].name: self._pixels(frame)}
            logits = np.asarray(self._session.run(None, given)[0], np.float64).ravel()
        except Exception as error:  # Its errors share no narrower base.
            raise ProviderError(f"the image model failed: {error}") from None
        if set(range(len(logits))) != self._config.id2label.keys() or not np.isfinite(logits).all():
            raise ProviderError("the image model doesn't give one number for each of its labels")
        if self._is_multi_label or len(logits) == 1:
            return (1 + np.tanh(logits / 2)) / 2
        # Some exports end in their own softmax, and a second would flatten every score.
        if logits.min() >= 0 and abs(logits.sum() - 1) < 1e-5:
            return logits
        odds = np.exp(logits - logits.max())
        return odds / odds.sum()

    def _pixels(self, frame: Image.Image) -> Any:
        """The whole frame, squeezed: the usual crop would leave its edges unseen."""
        steps = self._preprocessing
        pixels = np.asarray(frame.resize(steps.width_and_height, steps.resample), np.float32)
        if steps.do_rescale:
            pixels = pixels * steps.rescale_factor
        if steps.do_normalize:
            pixels = (pixels - steps.image_mean) / steps.image_std
        return pixels.transpose(2, 0, 1)[np.newaxis].astype(np.float32)
