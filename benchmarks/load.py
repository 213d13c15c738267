"""`presend serve` on loopback, under requests that arrive at a fixed rate. Linux only."""

import argparse
import asyncio
import itertools
import json
import math
import os
import re
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from contenders import memory_megabytes
from presend.bundle.folder import Folder
from presend.bundle.locations import locate_bundle
from presend_training.chat import read_chat

SERVICE_LEVEL_RATE, SERVICE_LEVEL_SECONDS = 200, 0.2
_CONNECTIONS, _STEP, _SWAP_SECONDS = 64, 100, 5

Connection = tuple[asyncio.StreamReader, asyncio.StreamWriter]


def requests(is_hard: bool) -> Iterator[bytes]:
    rows = [row for row in read_chat("dev") if is_hard or row.group == "everyday"]
    for row in itertools.cycle(rows):
        body = json.dumps({"message": row.text}).encode()
        head = b"POST /v1/check HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: %d\r\n\r\n"
        yield head % len(body) + body


async def call(idle: asyncio.Queue[Connection], request: bytes, due: float) -> float:
    """Seconds from when the request was due, so that waiting to send it counts. Errors are inf."""
    reader, writer = connection = await idle.get()
    try:
        writer.write(request)
        head = await reader.readuntil(b"\r\n\r\n")
        length = re.search(rb"Content-Length: (\d+)", head)
        await reader.readexactly(int(length[1]) if length else 0)
    except (OSError, asyncio.IncompleteReadError):
        return math.inf
    finally:
        idle.put_nowait(connection)
    return time.perf_counter() - due if head.startswith(b"HTTP/1.1 200") else math.inf


async def offer(port: int, rate: int, seconds: int, is_hard: bool) -> list[float]:
    idle: asyncio.Queue[Connection] = asyncio.LifoQueue()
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


@contextmanager
def serving(bundle: Folder) -> Iterator[Server]:
    command = [sys.executable, "-m", "presend_cli", "serve", "--port", "0", "--bundle", str(bundle)]
    environment = os.environ | {"PRESEND_RELOAD_SECONDS": "1"}
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=environment
    ) as server:
        try:
            assert server.stderr
            if not (found := re.search(rb"127\.0\.0\.1:(\d+)", line := server.stderr.readline())):
                raise SystemExit(line.decode())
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
    before = memory_megabytes(server.process, "VmRSS")
    latencies = sorted(asyncio.run(offer(server.port, rate, seconds, is_hard)))
    after = memory_megabytes(server.process, "VmRSS")
    p99, errors = latencies[math.ceil(0.99 * len(latencies)) - 1], latencies.count(math.inf)
    times = (f"{each * 1e3:.1f}" for each in (statistics.median(latencies), p99, latencies[-1]))
    print(
        f"| {name} | {rate} | {seconds} | {' | '.join(times)} | {errors} "
        f"| {before:.0f} to {after:.0f} |",
        flush=True,
    )
    return p99 < SERVICE_LEVEL_SECONDS and not errors and after < most_growth * before


def highest_rate(name: str, server: Server, seconds: int, *, is_hard: bool) -> int:
    """Found in short steps, and then held for the whole time. 0 if the service level is missed."""
    attempt = partial(holds, name, server, is_hard=is_hard)
    if not attempt(SERVICE_LEVEL_RATE, seconds):
        return 0
    rate = SERVICE_LEVEL_RATE
    while attempt(rate + _STEP, min(seconds, 5)):
        rate += _STEP
    while rate > SERVICE_LEVEL_RATE and not attempt(rate, seconds):
        rate -= _STEP
    return rate


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, help="how long a rate must hold")
    seconds = parser.parse_args().seconds
    with TemporaryDirectory() as folder:
        bundle = Folder(Path(folder, "bundle"))
        bundle.write(locate_bundle().current())
        with serving(bundle) as server:
            asyncio.run(offer(server.port, 100, 3, is_hard=True))
            print("| | Requests/s | Seconds | Median, ms | p99, ms | Slowest, ms | Errors | MB |")
            everyday = highest_rate("Everyday chat", server, seconds, is_hard=False)
            hard = highest_rate("Hard chat", server, seconds, is_hard=True)
            with changing_models(bundle):
                name = f"Hard chat, new models every {_SWAP_SECONDS} s"
                # The run may end while two sets of models are in memory.
                swaps_hold = holds(
                    name, server, SERVICE_LEVEL_RATE, seconds, is_hard=True, most_growth=1.4
                )
    print(f"\nThe highest rates that held: {everyday} for everyday chat, and {hard} for hard chat.")
    if not (everyday and hard and swaps_hold):
        raise SystemExit(f"{SERVICE_LEVEL_RATE} requests a second did not hold")


if __name__ == "__main__":
    main()
