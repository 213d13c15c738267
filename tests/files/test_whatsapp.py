import pytest

from presend.files.messages import MessageRow, read_messages

MARK = "\u200e"


def texts(save, *lines):
    return [row.text for row in read_messages(save("chat.txt", "\r\n".join(lines) + "\r\n"))]


@pytest.mark.parametrize(
    "stamp",
    [
        "31/12/2024, 23:05 - ",
        "1/2/24, 9:05\u202fPM - ",
        "31.12.24, 23:05 - ",
        "31-12-2024 23:05 - ",
        "2024-12-31, 9:05 p.m. - ",
        "31/12/24 9:05\xa0p.\xa0m. - ",
        "31/12/24 23.05 - ",
        "2024-12-31 23 h 05 - ",
        "2024/12/31 下午9:05 - ",
        "2024. 12. 31. 오후 9:05 - ",
        "23:05, 31/12/2024 - ",
        "\u200f٣١\u200f/١٢\u200f/٢٠٢٤، ٩:٠٥ م - ",
        "[31/12/2024, 23:05:09] ",
        "[1/2/24, 9:05:09\u202fPM] ",
        "[31.12.2024 klo 23.05.09] ",
        "1/2/24, 9:05:09 PM: ",
    ],
)
def test_each_date_form(save, stamp):
    lines = [f"{stamp}Ann: note: 5 - 6", "", "bring, snacks", f"{stamp}\u202a+1 555\u202c: ok"]
    assert texts(save, *lines) == ["note: 5 - 6\n\nbring, snacks", "ok"]


def test_a_row_has_its_line_date_and_sender(save):
    content = '1/2/24, 9:05 - Ann: a\nb\n1/2/24, 9:06 - Bob "B" Li: c\n'
    assert list(read_messages(save("chat", content))) == [
        MessageRow(1, "a\nb", {"date": "1/2/24, 9:05", "sender": "Ann"}),
        MessageRow(3, "c", {"date": "1/2/24, 9:06", "sender": 'Bob "B" Li'}),
    ]


def test_androids_system_lines_and_placeholders(save):
    entries = [
        "Messages and calls are end-to-end encrypted. Tap to learn more.",
        *["Ann added Bob"] * 9,
        'Ann changed the subject to "Plans: May"',
        "Ann: <Media omitted>",
        "Ann: IMG-20240102-WA0001.jpg (archivo adjunto)\nthe view",
        "Bob: This message was deleted",
        "Bob: fine <This message was edited>",
        "Bob: <you idiot>",
    ]
    lines = [f"1/2/24, 9:05 - {entry}" for entry in entries]
    assert texts(save, *lines) == ["", "the view", "", "fine", "<you idiot>"]


def test_the_system_lines_and_placeholders_of_ios(save):
    stamp = "[1/2/24, 9:05:00]"
    assert texts(
        save,
        f"{stamp} Hiking: {MARK}Messages and calls are end-to-end encrypted.",
        f"{stamp} Hiking: {MARK}Ann created group “Hiking”",
        f"{stamp} Bob: {MARK}Ann added Bob",
        f"{MARK}{stamp} Ann: {MARK}Bild weggelassen",
        f"{MARK}{stamp} Ann: the view {MARK}<attached: 00000012-PHOTO.jpg>",
        f"{stamp} Bob: {MARK}This message was deleted.",
        f"{stamp} Bob: fine {MARK}<This message was edited>",
        f"{stamp} Bob: {MARK}you idiot",
        f"{stamp} Bob: Ann added salt",
    ) == ["", "the view", "", "fine", "you idiot", "Ann added salt"]


def test_a_line_pasted_from_another_layout_stays_in_its_message(save):
    pasted = "[1/2/24, 8:00:00] Cy: no"
    assert texts(save, "1/2/24, 9:05 - Ann: look", pasted) == [f"look\n{pasted}"]


@pytest.mark.parametrize(
    "lines",
    [
        ["1/2/24, 9:05 - Ann: meet", "3/2/24 at 10:00 - come, you idiot"],
        ["1/2/24, 9:05 - Ann: meet", "3/2/24, 10:00 - come", "you idiot"],
        ["1/2/24, 9:05 - Ann: you idiot.com (file attached)"],
        ["[2024-01-02 09:05:00] ann: hi", "[2024-01-02 09:06:00] * bob says you idiot"],
    ],
)
def test_typed_text_is_not_taken_for_whatsapps_own(save, lines):
    assert "you idiot" in texts(save, *lines)[-1]


def test_an_excerpt_may_be_mostly_system_lines(save):
    entries = ['Ann created group "Hiking"', "Ann added you", "Bob: hi"]
    assert texts(save, *(f"1/2/24, 9:05 - {entry}" for entry in entries)) == ["hi"]


def test_an_excerpt_may_start_inside_a_message(save):
    lines = ["and so on", "1/2/24, 9:05 - Ann: a", "1/2/24, 9:06 - Bob: b"]
    assert texts(save, *lines) == ["and so on", "a", "b"]


@pytest.mark.parametrize(
    "lines",
    [
        ["1/2/24, 9:05 - you idiot", "1/2/24, 9:06 - sorry", "1/2/24, 9:07 - note: hm"],
        ["hello", "1/2/24, 9:05 - Ann: hi", "bye"],
    ],
)
def test_other_dated_lines_stay_whole(save, lines):
    assert texts(save, *lines) == lines
