import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from presend.review.excerpts import Excerpt
from presend.review.masking import mask_contacts


@pytest.mark.parametrize(
    ("contact", "label"),
    [
        *(
            (number, "phone")
            for number in (
                *(
                    "+1 (202) 555-0143",
                    "07700 900123",
                    "202.555.0143",
                    "5550143",
                    "２０２５５５０１４３",
                ),
                *("two oh two five five five 0143", "+44 20 7946 0958", "2 0 2 5 5 5 0 1 4 3"),
            )
        ),
        *(
            (address, "email")
            for address in (
                *("Jo.Bloggs+x@mail.example.co.uk", "jo (at) example (dot) com"),
                *("jo at example dot com", "josé@example.org", "jo99@gmail"),
            )
        ),
        *(
            (address, "address")
            for address in (
                *("221B Baker Street", "1600 N. Example Ave NW, Apt 4", "12 west 5th st"),
                *("Flat 2, 14 Alder Road, Leeds LS1 4AB", "742 Maple Dr, Springfield, IL 62704"),
                *(
                    "PO Box 118",
                    "Hauptstraße 5",
                    "12 rue de la Paix",
                    "SW1A 2ZZ",
                    "9 St. John's Rd",
                    "45 Times Square",
                    "12 Mile End Road",
                    "10 The Avenue",
                    "5 A Street NW",
                    "123 main  street",
                    "14 maple drive",
                ),
            )
        ),
    ],
)
def test_contact_details_are_masked(contact, label):
    assert mask_contacts(f"😀 Try: {contact} ok?").text == f"😀 Try: [{label}] ok?"


@pytest.mark.parametrize(
    "text",
    [
        *("see you at 7:30 on 2026-12-25", "it costs 1,250,000", "5 minutes down the road"),
        *(
            "a 2 hour drive",
            "I was at home. Come over",
            "meet @ 8. ok",
            "room b2 5pm",
            "1 2 3 go",
            "you have 2 weeks bitch stay close",
            "GOT 2 BULLETS COMING UR WAY",
            "ur 2 fucking fat 2 walk",
            "you cow @john.smith",
        ),
    ],
)
def test_what_is_no_contact_detail_stays(text):
    assert mask_contacts(text).text == text


def test_marks_follow_their_words_past_a_mask(moderator):
    excerpt = Excerpt.of_message(moderator.check("😀 call +1 202 555 0143 you sh1t"), 0)
    assert [excerpt.text[m.start : m.end] for m in excerpt.marks if m.term] == ["sh1t"]


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from(["5550143", "a@b.co", " ", "1 Elm St", "shit"]) | st.text(max_size=3))
)
def test_marks_always_fit_the_masked_text(moderator, parts):
    excerpt = Excerpt.of_message(moderator.check("".join(parts)), 0)
    assert all(0 <= mark.start < mark.end <= len(excerpt.text) for mark in excerpt.marks)
