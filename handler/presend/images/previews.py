"""A photo as the console shows it. Blurring it here keeps its pixels out of the browser."""

import base64

from PIL import Image, ImageFilter, ImageOps

from presend.images.decoding import as_jpeg


def preview(frame: Image.Image, *, is_blurred: bool) -> str:
    # Six frames must fit into one answer from Lambda.
    shown = frame.copy()
    shown.thumbnail((720, 720))
    if is_blurred:
        patches = ImageOps.contain(shown, (8, 8)) if min(shown.size) > 90 else shown.resize((2, 2))
        shown = patches.resize(shown.size).filter(ImageFilter.GaussianBlur(max(shown.size) / 20))
    return "data:image/jpeg;base64," + base64.b64encode(as_jpeg(shown)).decode()
