"""A program written against the release keeps working: today's surface includes all of its own."""

import shutil

import pytest

from compatibility import stored, surface
from compatibility.calling import restore_store
from compatibility.messages import HARMLESS, STRONG
from compatibility.recording import BUNDLE, KEYS, SECRETS, assert_kept, differences, recorded
from presend import BundleError, Match, MessageTooLongError, Moderator, PresendError, Span
from serving import eventually, serving


@pytest.fixture(scope="module")
def calls(moto_endpoint, tmp_path_factory):
    return surface.calls(tmp_path_factory.mktemp("calls"))


def test_the_comparison_allows_only_new_keys_and_small_changes_of_score():
    old = {"score": 0.5, "matches": [{"end": 1}], "type": None}
    assert not differences(old, old | {"score": 0.51, "matches": [{"end": 1, "new": 2}], "new": 3})
    changes = {"score": 0.53}, {"matches": []}, {"matches": [{"end": True}]}, {"type": "threats"}
    assert [len(differences(old, old | change)) for change in changes] == [1, 1, 1, 1]
    assert len(differences(old, {})) == 3


def test_each_route_takes_and_gives_all_that_it_did():
    old_routes, new_routes = recorded("routes"), surface.routes()
    assert old_routes.keys() <= new_routes.keys()
    for route, old in old_routes.items():
        new = new_routes[route]
        assert old["request"].keys() <= new["request"].keys(), route
        for name, now in new["request"].items():
            if was := old["request"].get(name):
                assert now["required"] <= was["required"], (route, name)
                assert set(was["types"]) <= set(now["types"]) or not now["types"], (route, name)
                if now["values"]:
                    assert set() < set(was["values"]) <= set(now["values"]), (route, name)
            elif name.rpartition(".")[0] in ("query", "header", *old["request"]):
                assert not now["required"], (route, name)

        assert old["answer"].keys() <= new["answer"].keys(), route
        for name, was in old["answer"].items():
            now = new["answer"][name]
            assert now["required"] >= was["required"], (route, name)
            assert set(now["types"]) <= set(was["types"]) or not was["types"], (route, name)
            if name.endswith((".verdict", ".action", ".language")):
                assert set(now["values"]) == set(was["values"]), (route, name)


def test_the_handlers_give_the_same_answers_and_errors(calls):
    assert_kept(recorded("calls"), calls[0])


def test_the_handlers_write_the_same_log_fields_and_metrics(calls):
    assert_kept(recorded("telemetry"), calls[1])


def test_each_command_takes_all_that_it_did(presend):
    old_commands, new_commands = recorded("commands"), surface.commands(presend)
    assert old_commands.keys() <= new_commands.keys()
    for command, old in old_commands.items():
        was_taken, taken = (
            each["flags"] | dict(enumerate(each["positionals"]))
            for each in (old, new_commands[command])
        )
        assert was_taken.keys() <= taken.keys(), command
        for name, now in taken.items():
            if (was := was_taken.get(name)) is None:
                assert not now["required"], (command, name)
                continue
            # Whether a positional is required shows in its least number of values.
            assert isinstance(name, int) or now["required"] <= was["required"], (command, name)
            assert now["values"][0] <= was["values"][0], (command, name)
            assert now["values"][1] >= was["values"][1], (command, name)
            assert was.get("default") in (None, now.get("default")), (command, name)
            if now["choices"]:
                assert set() < set(was["choices"] or ()) <= set(now["choices"]), (command, name)


def test_the_commands_print_and_exit_as_they_did(presend, tmp_path):
    assert_kept(recorded("command_output"), surface.command_output(presend, tmp_path))


def test_each_python_name_takes_all_that_it_did():
    old_names, new_names = recorded("python"), surface.python_names()
    assert old_names.keys() <= new_names.keys()
    for name, old in old_names.items():
        new = new_names[name]
        for part in ("bases", "attributes", "signatures"):
            assert set(old[part]) <= set(new[part]), name
        for method, was_taken in old["signatures"].items():
            taken = new["signatures"][method]
            assert was_taken.keys() <= taken.keys(), (name, method)
            for parameter, now in taken.items():
                place = name, method, parameter
                if (was := was_taken.get(parameter)) is None:
                    assert now["default"] is not None, place
                    continue
                assert was["position"] in (None, now["position"]), place
                assert was["default"] in (None, now["default"]), place
                assert now["by_name"] >= was["by_name"], place


def test_a_python_program_runs_as_it_did(monkeypatch, tmp_path):
    monkeypatch.setenv("PRESEND_BUNDLE", str(BUNDLE))
    moderator, old = Moderator.load(), recorded("checks")[STRONG]
    result = moderator.check(message=STRONG)
    assert (moderator.version, result.message) == (old["bundle"], STRONG)
    # The emoji is one code point here, and two UTF-16 units in the JSON.
    assert result.matches == (Match("shit", "profanity", "strong", 10, 14),)
    assert result.spans == tuple(Span(each["start"] - 1, each["end"] - 1) for each in old["spans"])
    plain = {key: value for key, value in old.items() if key not in ("matches", "spans")}
    attributes = {key: getattr(result, key) for key in plain}
    assert_kept(plain, attributes | {"categories": dict(result.categories)})
    assert moderator.classify(STRONG) == ("inappropriate", "shit")
    assert moderator.classify(HARMLESS) == ("appropriate", None)
    assert moderator.check(" " * 20_480).verdict == "appropriate"
    with pytest.raises(MessageTooLongError):
        moderator.check(" " * 20_481)
    with pytest.raises(BundleError) as caught:
        Moderator.load(path=tmp_path / "nowhere")
    assert isinstance(caught.value, PresendError)


def test_a_stack_can_be_updated_with_its_parameters_and_keeps_its_outputs():
    old, new = recorded("template"), surface.template()
    old_parameters = old.pop("parameters")
    assert_kept(old, new)
    assert old_parameters.keys() <= new["parameters"].keys()
    for name, now in new["parameters"].items():
        if (was := old_parameters.get(name)) is None:
            assert "Default" in now, name
            continue
        assert (now["Type"], now["Default"]) == (was["Type"], was["Default"]), name
        # A limit may go or widen. Whether a pattern is wider can't be told, so it stays or goes.
        for limit in now.keys() - {"Type", "Default", "NoEcho"}:
            assert limit in was, (name, limit)
            if limit == "AllowedValues":
                assert set(was[limit]) <= set(now[limit]), name
            elif limit.startswith("Min"):
                assert now[limit] <= was[limit], name
            elif limit.startswith("Max"):
                assert now[limit] >= was[limit], name
            else:
                assert now[limit] == was[limit], name


# The recorded calls already depend on PRESEND_BUNDLE, _KEYS, _STORE, _TOPIC, _URL and
# _RESULTS_QUEUE. The other settings follow.


def test_the_retention_setting_hides_older_text(tmp_path):
    store, header = restore_store("sqlite", tmp_path), 1
    assert stored.lines_exported(store, days_later=29) == header + len(recorded("export"))
    assert stored.lines_exported(store, days_later=2, PRESEND_RETENTION_DAYS=1) == header


def test_the_reload_setting_says_how_soon_a_server_drops_a_key(tmp_path, presend):
    keys = shutil.copyfile(KEYS, tmp_path / "keys.json")
    settings = {"PRESEND_KEYS": str(keys), "PRESEND_BUNDLE": str(BUNDLE)}
    with serving(tmp_path, PRESEND_RELOAD_SECONDS="0", **settings) as server:

        def status():
            return server.call("/classify", {"message": HARMLESS}, key=SECRETS["backend"])[0]

        assert status() == 200
        assert presend("keys", "revoke", keys, "backend").returncode == 0
        eventually(lambda: status() == 401, seconds=15)


def test_the_worker_still_offers_its_brokers_setting(presend, capsys):
    with pytest.raises(SystemExit):
        presend("worker", "--help")
    assert "PRESEND_AMQP_URL" in capsys.readouterr().out
