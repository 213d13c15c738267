import pytest

from presend.signals.patterns import Domains, find_patterns


def found(message, name):
    signals = find_patterns(message, Domains())
    return [message[s.start : s.end] for s in signals if s.name == name]


@pytest.mark.parametrize(
    "number",
    [
        *("+1 (202) 555-0143", "(202) 555-0143", "202.555.0143", "2025550143", "07700 900123"),
        *("06 39 98 12 34", "+91 98765 43210", "98765 43210", "(11) 98765-4321", "612 345 678"),
        *("0044 7700 900123", "2 0 2 5 5 5 0 1 4 3", "202*555*0143", "202🌸555🌸0143", "555-0143"),
        *("2O2 555 Ol43", "２０２５５５０１４３", "❷⓿❷❺❺❺⓿❶❹❸", "९८७६५४३२१०"),
        "2️⃣0️⃣2️⃣5️⃣5️⃣5️⃣0️⃣1️⃣4️⃣3️⃣",
        *(
            "two oh two five five five 0143",
            "oh seven seven double oh nine double oh one two three",
        ),
        *(
            "twozerotwofivefivefivezeroonefourthree",
            "2zero2five55zero143",
            "202 dash 555 dash 0143",
        ),
        *("202 dot 555 dot 0143", "two 0 too five five five 0 won for three"),
        *(
            "seis uno dos treinta y cuatro cinco nueve siete ocho",
            "nove meia oito um dois tres sete zero um",
        ),
        "zéro six trente-neuf quatre-vingt-dix-huit douze soixante et onze",
        "null eins fünf eins dreiundzwanzig vier neun sechs sieben acht",
        *(
            "tre quattro sette uno due nove otto zero sei uno",
            "nau aath do teen ek paanch saat ek do nau",
        ),
        "नौ आठ दो तीन एक पांच सात एक दो नौ",
    ],
)
def test_a_phone_number_is_found_with_its_offsets(number):
    assert found(f"😀 hey {number} ok?", "phone") == [number]


@pytest.mark.parametrize(
    ("message", "numbers"),
    [
        ("to order, call 5550143", ["5550143"]),
        ("my number is 202 then 555 then 0143", ["202 then 555 then 0143"]),
        ("202 555 0143, 202 555 0144", ["202 555 0143", "202 555 0144"]),
        ("ring 202 555 0143 5pm", ["202 555 0143"]),
        ("call09050000327now", ["09050000327"]),
        ("2025550143 2 talk", ["2025550143"]),
    ],
)
def test_the_words_around_a_number_count(message, numbers):
    assert found(message, "phone") == numbers


@pytest.mark.parametrize(
    "address",
    [
        *("Jo.Bloggs+x@mail.example.co.uk", "jo (at) example (dot) com", "jo[at]example[.]org"),
        *("jo dot b at example dot com", "jo99@gmail", "jo99 at gmail", "jo @ example . com"),
        *("j o b @ g m a i l . c o m", "jo arroba example punto es", "jo_b at example.com"),
        *(
            "jo at hotmail com",
            "jo at g mail dot com",
            "ｊｏ＠ｅｘａｍｐｌｅ．ｃｏｍ",
            "jo@gmail,com",
        ),
    ],
)
def test_an_email_address_is_found_and_is_no_link(address):
    signals = find_patterns(f"😀 hey {address} ok?", Domains())
    assert [(s.name, s.start, s.end) for s in signals] == [("email", 6, 6 + len(address))]


@pytest.mark.parametrize(
    ("message", "name"),
    [
        ("add me on snap jo_b99", "jo_b99"),
        ("my insta is @jo.bloggs", "@jo.bloggs"),
        ("my insta is sunnyjo", "sunnyjo"),
        ("ig: sunnyjo", "sunnyjo"),
        ("👻 sunnyjo22", "sunnyjo22"),
        ("t3l3gr@m - jo_b99", "jo_b99"),
        ("s n a p: jo_b99", "jo_b99"),
        ("I'm jo_b99 on tele gram", "jo_b99"),
        ("jo_b99 is my sc", "jo_b99"),
        ("my line id is sunnyjo", "sunnyjo"),
        ("got kik? mine is jo_b99", "jo_b99"),
        ("mi insta es sol_y_mar", "sol_y_mar"),
        ("add sunnyjo#4821", "sunnyjo#4821"),
        ("t.me/sunnyjo", "sunnyjo"),
    ],
)
def test_a_handle_is_found(message, name):
    assert found(message, "handle") == [name]


@pytest.mark.parametrize(
    "address",
    [
        *("1BvBMSEYstWetqTFn5Au4m4GFg7xJaNVN2", "bc1qar0srrr7xfkvy5l643lydnw9re59gtzzwf5mdq"),
        *(
            "0x" + "52908400098527886E0F" * 2,
            "GB82 WEST 1234 5698 7654 32",
            "DE89370400440532013000",
        ),
        *(
            "4111 1111 1111 1111",
            "3782 822463 10005",
            "$SunnyJo",
            "paypal.me/sunnyjo",
            "jo99@okaxis",
        ),
    ],
)
def test_a_payment_address_is_found_and_is_no_phone_or_email(address):
    message = f"😀 hey {address} ok?"
    assert found(message, "payment_address") == [address]
    assert found(message, "phone") == found(message, "email") == []


@pytest.mark.parametrize(
    ("message", "address"),
    [
        ("venmo me @sunny-jo", "@sunny-jo"),
        ("cashapp $sunnyjo", "$sunnyjo"),
        ("zelle it to jo@example.com", "jo@example.com"),
        ("meu pix é 123.456.789-09", "123.456.789-09"),
        ("sort code 12-34-56 account 12345678", "12-34-56 account 12345678"),
    ],
)
def test_an_id_on_a_payment_app_is_found(message, address):
    assert found(message, "payment_address") == [address]


@pytest.mark.parametrize(
    "message",
    [
        *(
            "see you 2026-12-25 19:30",
            "from 25/12/2026 to 03/01/2027",
            "open 9:00-17:30, 10:00-14:00",
        ),
        *("it costs 1,250,000", "$2025550143", "1.250.000 euros", "order number 2025550143"),
        *("call me about order 112-4455667-1234567", "tracking 9400 1000 0000 0000 0000 00"),
        *(
            "won 6-4 3-6 7-5 6-2",
            "version 10.0.19045.3803",
            "48.858370, 2.294481",
            "pi is 3.14159265",
        ),
        *("ISBN 978-0-306-40615-7", "1 2 3 4 5 6 7 8 9 10", "ten nine eight seven six five four"),
        *("uno dos tres cuatro cinco seis siete ocho", "2019 2020 2021 2022", "4 8 15 16 23 42"),
        *("IMG_20261225_193000.jpg", "notes.md and run.py", "ok.so what now", "I did.it was fun"),
        *(
            "meet at home dot",
            "the dot com bubble",
            "dinner @ 8. ok",
            "icon@2x.png",
            "I work at yahoo",
        ),
        *(
            "thanks @jo_b99",
            "my insta is private",
            "my snap is acting weird",
            "oh snap that's great",
        ),
        *(
            "saw it on instagram yesterday",
            "no signal in room b12",
            "discord at 8pm?",
            "the line is long",
        ),
        *("I bought $TSLA", "echo $HOME", "holy $hit", "do you have venmo?", "paypal is easier"),
        *("commit " + "9fceb02d0a" * 4, "IMEI 4111111111111111", "ssh root@example", ""),
    ],
)
def test_a_look_alike_gives_no_signal(message):
    assert find_patterns(message, Domains()) == []
