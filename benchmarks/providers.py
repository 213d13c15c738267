"""How long text waits for a vendor that hangs, and how long the largest photos take to decode."""

import io
import os
import socket
import statistics
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
from PIL import Image

from presend.errors import RequestError
from presend.images.decoding import decode
from presend.runtime.telemetry import Outcome, logger
from presend.service.models import CheckRequest
from presend.service.resources import open_resources
from presend.service.service import Service


def milliseconds(task: Callable[[], object]) -> float:
    began = time.perf_counter()
    with suppress(RequestError):
        task()
    return 1_000 * (time.perf_counter() - began)


def time_checks(name: str) -> None:
    resources, request = open_resources(), CheckRequest(message="why do you never answer me")
    resources.bundles.load()
    times = [milliseconds(lambda: Service(resources, Outcome()).check(request)) for _ in range(100)]
    print(f"{name}: median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")


def saved(kind: str, width: int, height: int, frames: int = 1) -> bytes:
    noise, stream = np.random.default_rng(0), io.BytesIO()
    patches = (noise.integers(0, 255, (12, 16, 3), np.uint8) for _ in range(frames))
    first, *rest = (
        Image.fromarray(each).resize((width, height), Image.Resampling.NEAREST) for each in patches
    )
    options = {"enc_params": {"preset": "ultrafast"}} if kind == "HEIF" else {}
    first.save(stream, kind, save_all=bool(rest), append_images=rest, **options)
    return stream.getvalue()


def main() -> None:
    logger().setLevel("CRITICAL")
    time_checks("No vendor")
    # It takes connections, and never answers.
    with socket.create_server(("127.0.0.1", 0), backlog=200) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        os.environ.update(
            PRESEND_VENDOR_SHARE="100", PRESEND_CLEANTALK_KEY="none", PRESEND_CLEANTALK_URL=url
        )
        time_checks("A vendor that hangs")
    photos = [(kind, 4_000, 3_000, 1) for kind in ("JPEG", "HEIF")]
    photos += [(kind, 8_000, 6_400, 1) for kind in ("JPEG", "PNG", "WEBP", "HEIF")]
    for shape in (*photos, ("GIF", 640, 480, 480), ("PNG", 9_000, 9_000, 1)):
        data = saved(*shape)
        ours = milliseconds(partial(decode, data))
        plain = milliseconds(Image.open(io.BytesIO(data)).load)
        print(
            "{} of {} by {}, frames {}:".format(*shape),
            f"{ours:.0f} ms; Pillow's first frame {plain:.0f} ms",
        )


if __name__ == "__main__":
    main()
