import gzip
import itertools

import pytest

from presend.errors import RequestError, SettingsError
from presend.images.decoding import MOST_BYTES
from presend.images.fetching import Fetcher
from presend.images.origins import Origins
from stand_ins import RED, closed_url, picture, stand_in


def failure(fetcher, address):
    with pytest.raises(RequestError) as raised:
        fetcher.fetch(address)
    assert "127.0.0.1" not in str(raised.value)
    return raised.value.code


def test_an_origin_that_is_not_listed_gets_no_request_even_by_redirect(origin):
    with stand_in((200, picture(RED))) as other:
        ours, theirs = (each.url.removeprefix("http://") for each in (origin, other))
        addresses = [
            f"http://{theirs}/a",
            f"http://{ours}@{theirs}/a",
            f"http://{theirs}#@{ours}/a",
            f"http://{theirs}\\@{ours}/a",
            f"http://{theirs}/?{origin.url}/",
            f"https://{ours}/red.png",
            f"ftp://{ours}/red.png",
            f"//{theirs}/a",
            "s3://unlisted/a",
        ]
        fetcher = Fetcher(Origins(origin.url))
        for address, status in zip(addresses, itertools.cycle((301, 302, 303, 307, 308))):
            origin.files["/first"] = 302, b"", {"Location": "/second"}
            origin.files["/second"] = status, b"", {"Location": address}
            assert failure(fetcher, address) == "origin_not_allowed"
            assert failure(fetcher, origin.url + "/first") == "origin_not_allowed"
        assert failure(Fetcher(Origins("")), other.url) == "origin_not_allowed"
        assert other.seen == []
        origin.files["/second"] = 302, b"", {"Location": other.url + "/a"}
        both = Fetcher(Origins(f"{origin.url}/, {other.url}"))
        assert both.fetch(origin.url + "/first") == picture(RED)


def test_a_host_is_matched_whole_and_in_any_case():
    origins = Origins("https://CDN.example.com")
    assert origins.web_address("https://cdn.EXAMPLE.com:443/a?s=%2F").endswith("/a?s=%2F")
    for host in "cdn.example.com.example.org", "xcdn.example.com", "cdn.example.com:444":
        with pytest.raises(RequestError):
            origins.web_address(f"https://{host}/a")


@pytest.mark.parametrize("entry", ["*", "cdn.example.com", "https://*.a.com", "https://a.com/b"])
def test_an_entry_that_would_not_mean_what_it_says_is_refused(entry):
    with pytest.raises(SettingsError, match="PRESEND_MEDIA_ORIGINS"):
        Origins(entry)


def test_each_fault_of_an_origin_has_its_code(origin):
    origin.files |= {
        "/loop": (302, b"", {"Location": "/loop"}),
        "/broken": (500, b""),
        "/claims": (200, b"", {"Content-Length": 10**10}),
        "/endless": (200, itertools.repeat(bytes(2**20))),
        "/packed": (200, gzip.compress(bytes(2 * MOST_BYTES), 1), {"Content-Encoding": "gzip"}),
        "/cut": (200, iter([b"abc"]), {"Content-Length": 10}),
    }
    down = closed_url()
    fetcher = Fetcher(Origins(f"{origin.url},{down}"), 30)
    expected = {
        "image_not_fetched": ["/loop", "/missing"],
        "origin_failed": ["/broken", "/cut"],
        "image_too_large": ["/claims", "/endless", "/packed"],
    }
    for code, paths in expected.items():
        assert {path: failure(fetcher, origin.url + path) for path in paths} == dict.fromkeys(
            paths, code
        )
    assert failure(fetcher, down) == "origin_failed"


def test_an_origin_that_trickles_is_given_up_on(origin):
    origin.answer = 200, (b"x" for _ in iter(lambda: origin.stopping.wait(0.02), True))
    with pytest.raises(RequestError, match="too slow"):
        Fetcher(Origins(origin.url), 0.3).fetch(origin.url)


def test_a_bucket_is_read_only_inside_its_listed_folder(s3, bucket):
    for key, data in {"chat/a": b"a", "chatter/b": b"b", "chat/c": bytes(MOST_BYTES + 1)}.items():
        s3.put_object(Bucket=bucket, Key=key, Body=data)
    fetcher, root = Fetcher(Origins(f"s3://{bucket}/chat"), 30), f"s3://{bucket}/"
    assert fetcher.fetch(root + "chat/a") == b"a"
    codes = [failure(fetcher, root + key) for key in ("chatter/b", "chat/../b", "chat/c", "chat/d")]
    assert codes == [*["origin_not_allowed"] * 2, "image_too_large", "image_not_fetched"]
