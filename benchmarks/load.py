"""`presend serve` on loopback, under requests that arrive at a fixed rate. Linux only."""

import argparse
import asyncio
import itertools
import json
import math
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator

from contenders import memory_megabytes
from presend_training.chat import read_chat

SERVICE_LEVEL_RATE, SERVICE_LEVEL_SECONDS = 200, 0.2
_CONNECTIONS = 64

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


def holds(port: int, process: int, rate: int, seconds: int, is_hard: bool) -> bool:
    before = memory_megabytes(process, "VmRSS")
    latencies = sorted(asyncio.run(offer(port, rate, seconds, is_hard)))
    p99, errors = latencies[math.ceil(0.99 * len(latencies)) - 1], latencies.count(math.inf)
    print(
        f"| {rate} | {seconds} | {statistics.median(latencies) * 1e3:.1f} | {p99 * 1e3:.1f} "
        f"| {errors} | {before:.0f} to {memory_megabytes(process, 'VmRSS'):.0f} |",
        flush=True,
    )
    return p99 < SERVICE_LEVEL_SECONDS and not errors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, help="at 200 requests a second")
    parser.add_argument("--hard", action="store_true", help="hard chat, a third of it harmful")
    arguments = parser.parse_args()
    seconds, is_hard = arguments.seconds, arguments.hard
    command = [sys.executable, "-m", "presend_cli", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as server:
        try:
            assert server.stderr
            if not (found := re.search(rb"127\.0\.0\.1:(\d+)", line := server.stderr.readline())):
                raise SystemExit(line.decode())
            port, rate = int(found[1]), SERVICE_LEVEL_RATE
            asyncio.run(offer(port, 100, 3, is_hard))
            print("| Requests/s | Seconds | Median, ms | p99, ms | Errors | MB |")
            while holds(
                port, server.pid, rate, seconds if rate == SERVICE_LEVEL_RATE else 10, is_hard
            ):
                rate += 100
        finally:
            server.terminate()
    if rate == SERVICE_LEVEL_RATE:
        raise SystemExit(f"{rate} requests a second did not hold")
    print(f"\nThe highest rate that held is {rate - 100} a second.")


if __name__ == "__main__":
    main()
