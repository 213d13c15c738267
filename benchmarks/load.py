"""`presend serve` on loopback, as fast as it can go and at a fixed rate. Linux only."""

import argparse
import asyncio
import itertools
import json
import math
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import threading
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from contenders import memory_megabytes
from presend.bundle.folder import Folder
from presend.bundle.locations import locate_bundle
from presend_training.chat import read_chat

SERVICE_LEVEL_RATE, SERVICE_LEVEL_SECONDS = 200, 0.2
_CONNECTIONS, _MEMBERS, _SWAP_SECONDS = 64, 5_000, 10
_HEALTH = b"GET /health HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n"
_WRK_SCRIPT = """
local all, last = {}, 0
for each in io.open("requests"):read("*a"):gmatch("%Z+") do all[#all + 1] = each end
request = function() last = last % #all + 1; return all[last] end
"""

Connection = tuple[asyncio.StreamReader, asyncio.StreamWriter]


def post(path: str, body: object) -> bytes:
    data = json.dumps(body).encode()
    head = f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {len(data)}\r\n\r\n"
    return head.encode() + data


def requests(is_hard: bool) -> Iterator[bytes]:
    rows = [row for row in read_chat("dev") if is_hard or row.group == "everyday"]
    run = uuid.uuid4().hex[:8]
    random.Random(0).shuffle(rows)
    for number, row in enumerate(itertools.cycle(rows)):
        ids = {"member_id": f"{run}-{number % _MEMBERS}", "message_id": number}
        yield post("/v1/check", {"message": row.text, "stage": "sent"} | ids)


async def call(idle: asyncio.Queue[Connection], request: bytes, due: float) -> float:
    """Seconds from when the request was due, so that waiting to send it counts. Errors are inf."""
    reader, writer = connection = await idle.get()
    try:
        writer.write(request)
        head = await reader.readuntil(b"\r\n\r\n")
        length = re.search(rb"(?i)content-length: (\d+)", head)
        body = await reader.readexactly(int(length[1]) if length else 0)
        if b"connection: close" in head.lower():
            address = writer.get_extra_info("peername")
            writer.close()
            connection = await asyncio.open_connection(*address)
    except (OSError, asyncio.IncompleteReadError):
        return math.inf
    finally:
        idle.put_nowait(connection)
    is_whole = head.startswith(b"HTTP/1.1 200") and b'"store_error"' not in body
    return time.perf_counter() - due if is_whole else math.inf


async def offer(port: int, rate: int, seconds: int, is_hard: bool) -> list[float]:
    idle: asyncio.Queue[Connection] = asyncio.Queue()
    for _ in range(_CONNECTIONS):
        idle.put_nowait(await asyncio.open_connection("127.0.0.1", port))
    planned = list(itertools.islice(requests(is_hard), rate * seconds))
    began, calls = time.perf_counter(), []
    for number, request in enumerate(planned):
        due = began + number / rate
        await asyncio.sleep(due - time.perf_counter())
        calls.append(asyncio.create_task(call(idle, request, due)))
    latencies = await asyncio.gather(*calls)
    while not idle.empty():
        idle.get_nowait()[1].close()
    return latencies


class Server(NamedTuple):
    port: int
    process: int

    def megabytes(self) -> float:
        children = Path(f"/proc/{self.process}/task/{self.process}/children").read_text().split()
        return sum(memory_megabytes(each, "VmRSS") for each in (self.process, *map(int, children)))


@contextmanager
def serving(bundle: Folder, *options: str, reload_seconds: int = 60) -> Iterator[Server]:
    command = [sys.executable, "-m", "presend_cli", "serve", "--port", "0", "--bundle", str(bundle)]
    environment = os.environ | {"PRESEND_RELOAD_SECONDS": str(reload_seconds)}
    with subprocess.Popen(
        [*command, *options], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=environment
    ) as server:
        try:
            assert server.stderr
            if not (found := re.search(rb"127\.0\.0\.1:(\d+)", line := server.stderr.readline())):
                raise SystemExit(line.decode())
            asyncio.run(offer(int(found[1]), 100, 3, is_hard=True))
            yield Server(int(found[1]), server.pid)
        finally:
            server.terminate()


@contextmanager
def changing_models(bundle: Folder) -> Iterator[None]:
    """Every few seconds, an encoder and a tokenizer that differ enough to be loaded afresh."""
    contents, done = locate_bundle().current(), threading.Event()

    def change() -> None:
        for number in itertools.count(1):
            if done.wait(_SWAP_SECONDS):
                return
            # Protocol buffers merge what is appended, and field 6 is the model's description.
            model = contents.read("encoder.onnx") + b"\x32\x04%04d" % number
            tokenizer = contents.read("tokenizer.json") + b" " * number
            bundle.write(contents.changed({"encoder.onnx": model, "tokenizer.json": tokenizer}))

    with ThreadPoolExecutor(1) as pool:
        changing = pool.submit(change)
        try:
            yield
        finally:
            done.set()
        changing.result()


def holds(
    name: str, server: Server, rate: int, seconds: int, *, is_hard: bool, most_growth: float = 1.1
) -> bool:
    before = server.megabytes()
    latencies = sorted(asyncio.run(offer(server.port, rate, seconds, is_hard)))
    after = server.megabytes()
    p99, errors = latencies[math.ceil(0.99 * len(latencies)) - 1], latencies.count(math.inf)
    times = (f"{each * 1e3:.1f}" for each in (statistics.median(latencies), p99, latencies[-1]))
    print(
        f"| {name} | {rate} | {seconds} | {' | '.join(times)} | {errors} "
        f"| {before:.0f} to {after:.0f} |",
        flush=True,
    )
    return p99 < SERVICE_LEVEL_SECONDS and not errors and after < most_growth * before


def highest_rate(server: Server, folder: Path, seconds: int) -> float:
    """Requests a second of hard chat that wrk gets through, with the server never idle."""
    (folder / "requests").write_bytes(b"\0".join(itertools.islice(requests(True), 3_000)))
    (folder / "wrk.lua").write_text(_WRK_SCRIPT)
    command = [
        "wrk",
        "-t1",
        "-c16",
        f"-d{seconds}",
        "-s",
        "wrk.lua",
        f"http://127.0.0.1:{server.port}",
    ]
    report = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    if "Non-2xx" in report or not (found := re.search(r"Requests/sec:\s+([\d.]+)", report)):
        raise SystemExit(report)
    return float(found[1])


async def health_beside_the_slowest(port: int) -> tuple[float, float]:
    """The slowest answer of /health, and the time of the largest batch that ran beside it."""
    rows = read_chat("dev")
    texts = (
        " ".join(row.text for row in rows[start : start + 900]) for start in (0, 900, 1_800, 2_700)
    )
    messages = [text.encode()[:16_384].decode(errors="ignore") for text in texts]
    idle: asyncio.Queue[Connection] = asyncio.Queue()
    for _ in range(2):
        idle.put_nowait(await asyncio.open_connection("127.0.0.1", port))
    batch = post("/v1/check/batch", {"messages": messages})
    slow, times = asyncio.create_task(call(idle, batch, time.perf_counter())), []
    while not slow.done():
        times.append(await call(idle, _HEALTH, time.perf_counter()))
        await asyncio.sleep(0.02)
    return max(times), slow.result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, help="how long a rate must hold")
    parser.add_argument("--store", help="a scratch postgresql:// database, to measure recording")
    arguments, missed = parser.parse_args(), []
    seconds, rate = arguments.seconds, SERVICE_LEVEL_RATE
    if not shutil.which("wrk"):
        raise SystemExit("this needs wrk: apt-get install wrk")
    with TemporaryDirectory() as scratch:
        folder, rates = Path(scratch), []
        bundle = Folder(folder / "bundle")
        bundle.write(locate_bundle().current())
        for workers in (1, 2):
            with serving(bundle, "--workers", str(workers)) as server:
                rates.append(highest_rate(server, folder, seconds // 2))
                health, slowest = asyncio.run(health_beside_the_slowest(server.port))
            print(
                f"{workers} worker(s): {rates[-1]:.0f} requests/s of hard chat. Beside a batch of "
                f"{slowest:.1f} s, /health took at most {health * 1e3:.0f} ms."
            )
            missed += ["/health"] * (health >= SERVICE_LEVEL_SECONDS or slowest == math.inf)
        print(f"Two workers hold {rates[1] / rates[0]:.2f} times one worker's rate.\n")
        missed += ["two workers"] * (rates[1] < 1.5 * rates[0])

        def run(name: str, server: Server, **options: Any) -> None:
            if not holds(name, server, rate, seconds, **options):
                missed.append(name)

        print("| | Requests/s | Seconds | Median, ms | p99, ms | Slowest, ms | Errors | MB |")
        with serving(bundle, "--workers", "2") as server:
            run("Everyday chat", server, is_hard=False)
            run("Hard chat", server, is_hard=True)
        with serving(bundle, "--workers", "2", reload_seconds=1) as server, changing_models(bundle):
            # The run may end while two sets of models are in memory.
            name = f"Everyday chat, new models every {_SWAP_SECONDS} s"
            run(name, server, is_hard=False, most_growth=1.7)
        if arguments.store:
            with serving(bundle, "--workers", "2", "--store", arguments.store) as server:
                for lower in range(rate, 0, -20):
                    if holds("Hard chat, recorded", server, lower, seconds, is_hard=True):
                        break
                    missed.append(f"Hard chat, recorded, at {lower}")
    if missed:
        raise SystemExit(f"MISSED: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
