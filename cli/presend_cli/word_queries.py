"""`presend words list` and `test`."""

from argparse import Namespace

from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import FLAG_WORDS, LEMMAS, POLICY
from presend.dictionary.entry import SEVERITIES
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import PreparedMessage
from presend.files.policy_file import read_policy
from presend.files.word_file import read_entries, write_entries
from presend.text.english import English
from presend.text.message import validate_message


def list_entries(arguments: Namespace) -> None:
    entries = read_entries(locate_bundle(arguments.bundle).current().read(FLAG_WORDS), FLAG_WORDS)
    print(write_entries(entries).decode("utf-8-sig"), end="")


def test_text(arguments: Namespace) -> None:
    contents = locate_bundle(arguments.bundle).current()
    english = English.from_bytes(contents.read(LEMMAS))
    dictionary = Dictionary(read_entries(contents.read(FLAG_WORDS), FLAG_WORDS), english)
    counted = read_policy(contents.read(POLICY), POLICY).severities
    text = validate_message(arguments.text)
    reading = PreparedMessage(text, dictionary)
    matches = {*reading.matches(counted), *reading.matches(set(SEVERITIES) - counted)}
    for match in sorted(matches, key=lambda match: (match.start, match.end)):
        ignored = "" if match.severity in counted else ", which the policy ignores"
        print(
            f"{text[match.start : match.end]!r} at {match.start}-{match.end}: "
            f"{match.term} ({match.category}, {match.severity}{ignored})"
        )
    if not matches:
        print("No match.")
