"""Every text cleaner that a stored bundle may name, by the number in its manifest."""

from collections.abc import Callable, Iterable

from presend.text import clean, clean_v2
from presend.text.english import English
from presend.text.mapped import Edit, MappedText

Cleaner = Callable[[str, MappedText, English, Iterable[Edit]], MappedText]

# Models depend on their cleaner's exact output. To change it, add a cleaner with the next number.
CLEANERS: dict[int, Cleaner] = {1: clean.clean, 2: clean_v2.clean}
