"""Loopback servers that stand in for vendors and media origins, and pictures that we draw."""

import io
import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from PIL import Image

RED, BLUE = (230, 20, 20), (20, 20, 230)


class Seen(NamedTuple):
    method: str
    path: str
    query: dict
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class _Handler(BaseHTTPRequestHandler):
    protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

    def do_GET(self):
        url = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.seen.append(
            seen := Seen(self.command, url.path, dict(parse_qsl(url.query)), body)
        )
        answer = self.server.answer
        status, content, *headers = answer(seen) if callable(answer) else answer
        if isinstance(content, dict | list):
            content = json.dumps(content).encode()
        is_whole = isinstance(content, bytes)
        own = {"Content-Length": len(content)} if is_whole else {"Connection": "close"}
        with suppress(OSError):
            self.send_response(status)
            for name, value in (own | dict(*headers)).items():
                self.send_header(name, str(value))
            self.end_headers()
            for part in [] if self.command == "HEAD" else [content] if is_whole else content:
                self.wfile.write(part)

    do_POST = do_HEAD = do_GET

    def log_message(self, *_):
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 256

    def hang(self, _):
        self.stopping.wait(60)
        return 200, {}


@contextmanager
def stand_in(answer):
    """`answer` is (status, content[, headers]), or a function from a request to that."""
    with _Server(("127.0.0.1", 0), _Handler) as server:
        server.answer, server.seen, server.stopping = answer, [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.stopping.set()
            server.shutdown()


def closed_url():
    with stand_in(None) as server:
        return server.url


def saved(image, kind="PNG", **options):
    stream = io.BytesIO()
    image.save(stream, kind, **options)
    return stream.getvalue()


def picture(colour, kind="PNG", size=(120, 90)):
    return saved(Image.new("RGB", size, colour), kind)


def safe_search(**found):
    kinds = dict.fromkeys(("adult", "racy", "violence", "medical", "spoof"), "VERY_UNLIKELY")
    return 200, {"responses": [{"safeSearchAnnotation": kinds | found}]}


def write_model(folder, labels=("normal", "nsfw")):
    """A classifier whose second label means only that the picture is red."""
    import numpy as np
    from onnx import TensorProto, helper, numpy_helper

    graph = helper.make_graph(
        [
            helper.make_node("GlobalAveragePool", ["pixel_values"], ["means"]),
            helper.make_node("Flatten", ["means"], ["colour"]),
            helper.make_node("MatMul", ["colour", "weights"], ["logits"]),
        ],
        "redness",
        [helper.make_tensor_value_info("pixel_values", TensorProto.FLOAT, ["n", 3, 32, 48])],
        [helper.make_tensor_value_info("logits", TensorProto.FLOAT, ["n", 2])],
        [numpy_helper.from_array(np.float32([[0, 3], [0, 0], [3, 0]]), "weights")],
    )
    model = helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 17)])
    (folder / "onnx").mkdir(parents=True)
    (folder / "onnx" / "model.onnx").write_bytes(model.SerializeToString())
    (folder / "config.json").write_text(json.dumps({"id2label": dict(enumerate(labels))}))
    (folder / "preprocessor_config.json").write_text('{"size": {"height": 32, "width": 48}}')
    return folder
