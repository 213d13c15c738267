"""Reads a display name, which has its own disguises and may be a real person's name."""

from presend.dictionary.preprocessor import PreparedMessage
from presend.text.cleaners import Cleaner
from presend.text.mapped import MappedText


class PreparedName(PreparedMessage):
    def cleaned(self, cleaner: Cleaner) -> MappedText:
        """Empty where the models shouldn't judge the name."""
        cleaned = super().cleaned(cleaner)
        return cleaned if len(cleaned.text.split()) > 2 else MappedText.aligned("")
