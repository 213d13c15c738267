import json
import time
import uuid
from collections import Counter
from dataclasses import dataclass

import pytest

from made_up import Clock, http_event, make_app
from presend.bundle.folder import Folder, starter_folder
from presend.keys.locations import locate_keys
from presend.review.service import ReviewService
from presend.review.stores.dynamodb import DynamoStore
from presend.review.stores.postgresql import PostgresStore
from presend.review.stores.sqlite import SqliteStore
from serving import make_key
from tables_from_template import make_table


@pytest.fixture
def clock():
    clock = Clock()
    clock.now = float(int(time.time()))
    return clock


@pytest.fixture(params=["sqlite", "dynamodb", "postgresql"])
def store(request, tmp_path, clock):
    if request.param == "sqlite":
        return SqliteStore(tmp_path / "reviews.db", clock)
    if request.param == "postgresql":
        opened = PostgresStore(request.getfixturevalue("postgres").new_database(), clock)
        request.addfinalizer(opened.close)  # noqa: PT021
        return opened
    request.getfixturevalue("moto_endpoint")
    return DynamoStore(make_table(), clock)


@dataclass
class Service:
    """The public routes and the console's, called by a backend, two moderators or a member."""

    app: object
    reviews: ReviewService
    keys: dict
    clock: Clock
    outcome: object = None

    def call(self, path, body=None, by="backend", method=None, **query):
        self.clock.now += 1
        if by in self.keys:
            event = http_event(path, body, method, {"x-api-key": self.keys[by]})
        else:
            event = http_event("/app" + path, body, method, authorizer={"claims": {"sub": by}})
        response, self.outcome = self.app.handle(event | {"queryStringParameters": query})
        return response["statusCode"], json.loads(response["body"])

    def ok(self, *arguments, **options):
        status, answer = self.call(*arguments, **options)
        assert status == 200, answer
        return answer

    def sent(self, message, member="m1", **more):
        return self.ok(
            "/v1/check", {"message": message, "member_id": member, "stage": "sent"} | more
        )

    def member(self, member="m1"):
        return self.ok(f"/v1/members/{member}")

    def queue(self, lane="open"):
        return self.ok("/console/api/cases", by="ana", lane=lane)["cases"]

    def case(self, case_id):
        return self.ok(f"/console/api/cases/{case_id}", by="ana")

    def decide(self, case_id, status, by="ana", **more):
        decision = {"status": status, "revision": self.case(case_id)["revision"]} | more
        decision.setdefault("action_id", uuid.uuid4().hex)
        return self.ok(f"/console/api/cases/{case_id}/decision", decision, by=by)

    def undo(self, decided):
        undoing = {"undoes": decided["decisions"][-1]["action_id"], "case_ids": [decided["id"]]}
        return self.ok("/console/api/decisions/undo", undoing, by="ana")["refused"]

    def console(self, path, body=None, by="ana", **query):
        return self.ok(f"/console/api/{path}", body, by=by, **query)

    def restriction(self, member="m1"):
        return self.console("member", member_id=member)["restriction"]

    def lift(self, member="m1"):
        return self.console(
            "lift", {"member_id": member, "seen": self.restriction(member)["since"]}
        )

    def counts(self):
        return sum((Counter(day["counts"]) for day in self.console("counts")["days"]), Counter())


@pytest.fixture
def serve(tmp_path, clock, starter_bundle, monkeypatch):
    monkeypatch.setattr("presend.bundle.live.Bundle", lambda *_, **__: starter_bundle)
    roles = {"backend": "backend", "ana": "moderator", "ben": "moderator"}
    keys = {name: make_key(tmp_path / "keys.json", name, role) for name, role in roles.items()}

    def build(store, topic=None, retention=30):
        reviews = store and ReviewService(store, topic, retention, clock)
        locations = Folder(starter_folder()), locate_keys(str(tmp_path / "keys.json"))
        return Service(make_app(*locations, 60, reviews), reviews, keys, clock)

    return build


@pytest.fixture
def service(serve, store):
    return serve(store)
