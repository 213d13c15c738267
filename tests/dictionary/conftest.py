import pytest

from presend.dictionary.entry import Entry
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import PreparedMessage


@pytest.fixture(scope="session")
def finder(starter_bundle):
    """Makes a function from a message to its (term, text as typed) pairs."""

    def make(*entries, severities=("strong", "severe")):
        english = starter_bundle.english
        own = [Entry(entry) if isinstance(entry, str) else entry for entry in entries]
        dictionary = Dictionary(own, english) if own else starter_bundle.dictionary

        def find(text):
            matches = PreparedMessage(text, dictionary).matches(severities)
            return [(match.term, text[match.start : match.end]) for match in matches]

        return find

    return make


@pytest.fixture(scope="session")
def find(finder):
    return finder()
