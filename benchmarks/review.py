"""How checks and the console slow down as an SQLite review store grows."""

import json
import random
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from presend import Moderator
from presend.api.routes import PUBLIC_ROUTES
from presend.console.routes import CONSOLE_ROUTES
from presend.review.intake import record_report
from presend.service.resources import open_resources
from presend.web.app import App
from presend_training.chat import read_chat
from timing import median_seconds

_SIZES = 1_000, 100_000
_FLOOD = 2_000
# In memory, so that filling the store doesn't wait for the disk.
_FOLDER = "/dev/shm" if Path("/dev/shm").is_dir() else None


def call(app: App, path: str, body: object = None, **query: str) -> Any:
    event = {
        "rawPath": path,
        "queryStringParameters": query,
        "body": json.dumps(body) if body else None,
        "requestContext": {"http": {"method": "POST" if body else "GET"}},
    }
    response, _ = app.handle(event)
    assert response["statusCode"] == 200, response
    return json.loads(response["body"])


def filled(path: Path, size: int) -> App:
    resources, chance = open_resources(store=str(path)), random.Random(0)
    assert resources.reviews
    texts = [row.text for row in read_chat("dev") if row.harmful][:2_000]
    results = Moderator.load().check_many(texts)
    for number in range(size):
        record_report(resources.reviews, chance.choice(results), f"m{number}", None, None, "")
    return App(resources, None, PUBLIC_ROUTES + CONSOLE_ROUTES)


def whole(app: App, path: str, **query: str) -> None:
    after = ""
    while after := call(app, f"/console/api/{path}", after=after, **query)["next"]:
        pass


def seconds(task: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        began = time.perf_counter()
        task()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def measure_console(apps: list[App]) -> None:
    tasks: dict[str, Callable[[App], object]] = {
        "a page of the queue": lambda app: call(app, "/console/api/cases"),
        "a member": lambda app: call(app, "/console/api/member", member_id="m7"),
        "waves": lambda app: call(app, "/console/api/waves"),
        "a filter that finds nothing": lambda app: whole(app, "cases", tags="rule:none"),
        "the queue's counts": lambda app: whole(app, "totals", lane="open"),
        "insights": lambda app: whole(app, "counts"),
    }
    for name, task in tasks.items():
        small, large = (seconds(partial(task, app)) for app in apps)
        print(f"{name:30}{small * 1e3:8.1f} ms{large * 1e3:8.1f} ms{large / small:8.1f} times")


def measure_flood(app: App) -> None:
    def send(member_id: str, message: str) -> None:
        call(app, "/v1/check", {"message": message, "member_id": member_id, "stage": "sent"})

    for member_id in ("flooder", "other"):
        call(app, "/console/api/restrict", {"member_id": member_id, "hours": 8_760})
    for _ in range(_FLOOD):
        send("flooder", "you shit")
    members = {name: partial(send, name) for name in ("flooder", "other")}
    times = median_seconds(members, ["you shit"] * 50)
    print(
        f"A strike for a restricted member with {_FLOOD:,} cases: {times['flooder'] * 1e3:.1f} ms, "
        f"{times['flooder'] / times['other']:.2f} times that for one with under 50"
    )


def main() -> None:
    with tempfile.TemporaryDirectory(dir=_FOLDER) as folder:
        apps = [filled(Path(folder, f"{size}.db"), size) for size in _SIZES]
        print(f"{'Open cases':30}{_SIZES[0]:11,}{_SIZES[1]:11,}")
        measure_console(apps)
        measure_flood(apps[0])


if __name__ == "__main__":
    main()
