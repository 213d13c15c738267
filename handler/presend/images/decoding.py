"""Turns a file's bytes into a few small, upright frames that hold nothing but pixels."""

import io
import warnings
from collections.abc import Iterator

import numpy as np
import pillow_heif
from PIL import Image, ImageOps, UnidentifiedImageError

from presend.errors import RequestError

MOST_BYTES = 20 * 2**20
# A 50-megapixel camera's photos have a little more than that.
MOST_PIXELS = 52_000_000
MOST_FRAMES, MOST_ANIMATED_PIXELS = 1_000, 150_000_000
CHOSEN_FRAMES, SIDE = 6, 1_024

_FORMATS = "JPEG", "PNG", "WEBP", "GIF", "HEIF"
# The others' extra frames are depth maps and the like, which no viewer shows.
_ANIMATED = "PNG", "WEBP", "GIF"
# Both light and dark drawings on a transparent ground show against it.
GROUND = 128, 128, 128
_LEAST_DIFFERENCE = 4.0

pillow_heif.register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)
# They are about a member's file. Our own limit is below the one that Pillow warns of.
warnings.filterwarnings("ignore", module=r"PIL\.")


def decode(data: bytes) -> list[Image.Image]:
    if len(data) > MOST_BYTES:
        raise too_many_bytes()
    try:
        with _opened(data) as image:
            return [_plain(image) for _ in _visit(image, _chosen_frames(data))]
    except Image.DecompressionBombError:
        raise _too_many_pixels() from None
    except UnidentifiedImageError:
        problem = "the file is not a JPEG, PNG, WebP, GIF or HEIC image"
        raise RequestError("invalid_image", problem) from None
    except RequestError:
        raise
    except Exception:  # The decoders' errors share no narrower base.
        raise RequestError("invalid_image", "the image is damaged or cut short") from None


def as_jpeg(frame: Image.Image) -> bytes:
    stream = io.BytesIO()
    frame.save(stream, "JPEG", quality=88)
    return stream.getvalue()


def too_many_bytes() -> RequestError:
    return RequestError("image_too_large", f"the photo is over {MOST_BYTES:,} bytes")


def _opened(data: bytes) -> Image.Image:
    """It reads only the header."""
    image = Image.open(io.BytesIO(data), formats=_FORMATS)
    _limit(image)
    image.draft("RGB", (SIDE, SIDE))
    return image


def _chosen_frames(data: bytes) -> list[int]:
    """The first, and those least like any chosen so far, so that a brief flash is among them."""
    with _opened(data) as image:
        if image.format not in _ANIMATED or (count := _frame_count(image, data)) == 1:
            return [image.tell()]
        small = [
            np.asarray(_on_ground(image).resize((16, 16), Image.Resampling.BOX), np.float32).ravel()
            for _ in _visit(image, list(range(count)))
        ]
    signatures, chosen, distances = np.stack(small), [0], np.full(count, np.inf)
    while len(chosen) < CHOSEN_FRAMES:
        differences = np.sqrt(np.square(signatures - signatures[chosen[-1]]).mean(axis=1))
        distances = np.minimum(distances, differences)
        if distances.max() < _LEAST_DIFFERENCE:
            break
        chosen.append(int(distances.argmax()))
    return sorted(chosen)


def _frame_count(image: Image.Image, data: bytes) -> int:
    # Counting a GIF's frames walks the file, but these two bytes come before each of them.
    is_endless = image.format == "GIF" and data.count(b"\x00,") > 20 * MOST_FRAMES
    if is_endless or (count := int(getattr(image, "n_frames", 1))) > MOST_FRAMES:
        raise RequestError("image_too_large", f"the animation has over {MOST_FRAMES:,} frames")
    _limit(image, count)
    return count


def _visit(image: Image.Image, numbers: list[int]) -> Iterator[None]:
    for number in numbers:
        if number != image.tell():
            image.seek(number)
        # A GIF's later frame can enlarge the picture.
        _limit(image, len(numbers))
        yield


def _limit(image: Image.Image, frames: int = 1) -> None:
    pixels = image.width * image.height
    if pixels > MOST_PIXELS:
        raise _too_many_pixels()
    if pixels * frames > MOST_ANIMATED_PIXELS:
        problem = f"the animation's frames have over {MOST_ANIMATED_PIXELS:,} pixels in all"
        raise RequestError("image_too_large", problem)


def _too_many_pixels() -> RequestError:
    return RequestError("image_too_large", f"the photo has over {MOST_PIXELS:,} pixels")


def _plain(image: Image.Image) -> Image.Image:
    small = _on_ground(image)
    small.thumbnail((SIDE, SIDE))
    # Only the orientation is copied, since the rest of a camera's metadata is often malformed.
    small.info = {}
    small.getexif().clear()
    small.getexif()[0x0112] = image.getexif().get(0x0112, 1)
    upright = ImageOps.exif_transpose(small)
    return Image.frombytes("RGB", upright.size, upright.tobytes())


def _on_ground(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        # Pillow would clip 16 bits, and leave nearly all of the picture white.
        return Image.fromarray((np.asarray(image) >> 8).astype(np.uint8)).convert("RGB")
    if not image.has_transparency_data:
        return image.convert("RGB")
    ground, layer = Image.new("RGB", image.size, GROUND), image.convert("RGBA")
    ground.paste(layer, mask=layer)
    return ground
