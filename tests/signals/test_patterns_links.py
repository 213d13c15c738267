import pytest

from presend.signals.patterns import Domains, find_patterns, normalized_domain

NO_LISTS = Domains()


def found(message, name, domains=NO_LISTS):
    return [message[s.start : s.end] for s in find_patterns(message, domains) if s.name == name]


@pytest.mark.parametrize(
    "link",
    [
        *(
            "https://example.com/a?b=1",
            "www.example.org",
            "example.co.uk",
            "youtu.be/abc",
            "bit.ly/3xYz",
        ),
        *(
            "https://en.wikipedia.org/wiki/Up_(film)",
            "amazon.de",
            "https://www.paypal.co.uk/signin",
        ),
        *(
            "https://accounts.google.com/login",
            "https://login.example.com",
            "https://www.gov.uk/tolls",
        ),
        *(
            "https://münchen.de",
            "http://192.168.1.1",
            "https://jo.github.io",
            "https://example.xyz",
        ),
        *(
            "applebees.com",
            "finance.com",
            "https://netflix.fandom.com",
            "google dot com",
            "pineapple.shop/a",
        ),
    ],
)
def test_an_ordinary_link_is_found_and_passes(link):
    message = f"😀 see ({link}), ok?"
    assert found(message, "link") == [link]
    assert found(message, "suspicious_link") == []


@pytest.mark.parametrize(
    "link",
    [
        *(
            "paypa1.com",
            "https://arnazon.com",
            "steamcomunnity.ru",
            "https://pаypal.com",
            "dlscord.gift",
        ),
        *("https://xn--pypal-4ve.com", "https://аррӏе.com", "https://paypal.com.example.net/a"),
        *(
            "usps-redelivery.top",
            "https://e-zpass.com-pay.xin/i",
            "dhl-parcel.info",
            "apple-support.com",
        ),
        *("secure-login.example", "https://netflix-billing.web.app", "https://gov.uk-rebate.com"),
        *("https://example.com@example.net/", "example.com@example.net/a", "http://203.0.113.7/a"),
        *("http://3405803783/", "hxxps://example[.]com/a", "example dot com", "example . com"),
        *(
            "bit (dot) ly/abc",
            "e x a m p l e . c o m",
            "ｅｘａｍｐｌｅ.com",
            "https://%65xample.com",
        ),
    ],
)
def test_a_suspicious_link_gives_both_signals(link):
    message = f"😀 see {link} ok?"
    assert found(message, "link") == found(message, "suspicious_link") == [link]


@pytest.mark.parametrize(
    "form", ["[{}](https://example.net/a)", '<a href="https://example.net/a">{}</a>']
)
def test_link_text_must_not_name_another_site(form):
    assert found(form.format("example.com"), "suspicious_link") == ["https://example.net/a"]
    assert found(form.format("www.example.net"), "suspicious_link") == []
    assert found(form.format("my notes.md"), "suspicious_link") == []


def test_a_shortener_needs_more_evidence():
    assert found("our photos: bit.ly/abc", "suspicious_link") == []
    assert found("Your parcel is on hold: bit.ly/abc", "suspicious_link") == ["bit.ly/abc"]
    assert found("Your parcel is on hold: usps.com/a", "suspicious_link") == []


def test_the_more_specific_entry_wins():
    domains = Domains(
        frozenset({"ok.example.com", "paypa1.com"}), frozenset({"example.com", "a.so"})
    )
    message = "a.ok.example.com www.example.com notexample.com paypa1.com A.so EXAMPLE dot com"
    assert found(message, "suspicious_link", domains) == [
        "www.example.com",
        "A.so",
        "EXAMPLE dot com",
    ]


@pytest.mark.parametrize(
    "link",
    [
        *(
            "https://ok.example@bad.example",
            "https://ok.example.bad.example",
            "http://bad.example./a",
        ),
        *("https://bad.example\\@ok.example", "https://ok.example/?to=https://bad.example"),
        *("https://bad.example#@ok.example", "https://bad.example:8080", "https://bücher.example"),
    ],
)
def test_an_allowed_domain_does_not_cover_for_a_refused_one(link):
    refused = frozenset(map(normalized_domain, ("bad.example", "bücher.example")))
    assert found(link, "suspicious_link", Domains(frozenset({"ok.example"}), refused))


def test_harmless_links_do_not_hide_a_suspicious_one():
    message = " ".join(f"https://example{n}.com" for n in range(500)) + " paypa1.com"
    assert len(found(message, "link")) == 50
    assert found(message, "suspicious_link") == ["paypa1.com"]


@pytest.mark.parametrize(
    ("entry", "domain"),
    [
        (" Example.COM. ", "example.com"),
        ("*.example.com", "example.com"),
        ("bü.de", "xn--b-eha.de"),
    ],
)
def test_a_list_entry_is_normalized(entry, domain):
    assert normalized_domain(entry) == domain


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        *(("", "empty"), ("https://example.com", "only the domain"), ("a*.com", "wildcard")),
        *(
            ("a b.com", "letters"),
            ("a..com", "letters"),
            ("\ud83d.com", "letters"),
            ("a" * 300, "253"),
        ),
    ],
)
def test_a_bad_list_entry_is_refused_with_its_cause(entry, cause):
    with pytest.raises(ValueError, match=cause):
        normalized_domain(entry)
