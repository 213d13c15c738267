import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from presend.errors import RequestError
from presend.images.decoding import MOST_BYTES, as_jpeg, decode
from stand_ins import BLUE, RED, picture, saved


def is_near(pixel, colour):
    return np.abs(np.subtract(pixel, colour)).max() < 30


def refusal(data):
    with pytest.raises(RequestError) as raised:
        decode(data)
    return raised.value.code


def png_claiming(width, height):
    data = picture(RED)
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "HEIF"])
def test_a_copy_is_upright_small_and_without_metadata(kind):
    image, exif = Image.new("RGB", (1600, 800), BLUE), Image.Exif()
    image.paste(RED, (0, 0, 800, 800))
    exif[0x0112], exif[0x010F] = 6, "Secret Camera"
    data = saved(image, kind, exif=exif.tobytes(), comment=b"Secret Comment")
    assert b"Secret" in data
    (frame,) = decode(data)
    assert frame.size == (512, 1024)
    assert is_near(frame.getpixel((256, 100)), RED)
    assert is_near(frame.getpixel((256, 900)), BLUE)
    assert b"Secret" not in as_jpeg(frame)
    assert not Image.open(io.BytesIO(as_jpeg(frame))).getexif()


@pytest.mark.parametrize("kind", ["GIF", "WEBP", "PNG"])
def test_one_odd_frame_among_many_is_chosen(kind):
    frames = [Image.new("RGB", (60, 60), (20, 20, 130 + n)) for n in range(100)]
    frames[37] = Image.new("RGB", (60, 60), RED)
    chosen = decode(saved(frames[0], kind, save_all=True, append_images=frames[1:], lossless=True))
    assert 1 < len(chosen) <= 6
    assert any(is_near(frame.getpixel((5, 5)), RED) for frame in chosen)


@pytest.mark.parametrize("shade", [0, 255])
def test_a_drawing_that_is_only_in_the_transparency_shows(shade):
    image = Image.new("RGBA", (40, 40), (shade, shade, shade, 0))
    image.paste((shade, shade, shade, 255), (0, 0, 20, 40))
    (frame,) = decode(saved(image))
    assert not is_near(frame.getpixel((5, 5)), frame.getpixel((35, 5)))


def test_sixteen_bits_and_cmyk_keep_their_shades():
    deep = saved(Image.fromarray(np.full((9, 9), 0x4000, np.uint16)))
    assert decode(deep)[0].getpixel((0, 0)) == (64, 64, 64)
    printed = saved(Image.new("RGB", (9, 9), RED).convert("CMYK"), "JPEG")
    assert is_near(decode(printed)[0].getpixel((0, 0)), RED)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "GIF", "HEIF"])
def test_a_file_that_is_cut_short_is_refused(kind):
    noise = np.random.default_rng(0).integers(0, 255, (90, 90, 3), np.uint8)
    data = saved(Image.fromarray(noise), kind)
    assert len(decode(data)) == 1
    assert {refusal(data[:cut]) for cut in (0, 5, 30, len(data) // 2)} == {"invalid_image"}


def test_other_formats_are_refused():
    others = b"<svg/>", b"%PDF-1.7", picture(RED, "BMP"), picture(RED, "TIFF")
    assert set(map(refusal, others)) == {"invalid_image"}


def test_what_would_be_huge_is_refused_before_it_is_decoded(monkeypatch):
    gif, frame = picture(RED, "GIF", (1, 1)), b",\0\0\0\0\1\0\1\0\0\2\2D\1\0"
    huge = [
        png_claiming(8_000, 8_000),
        png_claiming(60_000, 60_000),
        picture(RED) + bytes(MOST_BYTES),
        gif[:-1] + frame * 1_000 + b";",
        gif[:-1] + frame * 500_000 + b";",
        gif[:6] + struct.pack("<HH", 5_000, 5_000) + gif[10:-1] + frame * 10 + b";",
    ]
    monkeypatch.setattr("presend.images.decoding._on_ground", pytest.fail)
    assert list(map(refusal, huge)) == ["image_too_large"] * len(huge)
