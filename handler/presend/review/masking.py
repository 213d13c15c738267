"""Takes contact details, payment addresses and street addresses out of text before it is stored."""

from presend.review.addresses import street_addresses
from presend.signals.patterns import contact_spans
from presend.text.fold import fold
from presend.text.mapped import Edit, MappedText

_LABELS = {
    "phone": "[phone]",
    "email": "[email]",
    "handle": "[handle]",
    "payment_address": "[payment]",
}


def mask_contacts(text: str) -> MappedText:
    """Patterns, so a determined disguise or an address in an unusual form gets through."""
    folded = fold(text)
    found = [(*folded.original_span(*span), "[address]") for span in street_addresses(folded, text)]
    found += ((start, end, _LABELS[name]) for start, end, name in contact_spans(text, folded))
    edits: list[Edit] = []
    for start, end, label in sorted(found, key=lambda edit: edit[0]):
        if edits and start < edits[-1][1]:
            start, earlier_end, label = edits.pop()
            end = max(end, earlier_end)
        edits.append((start, end, label))
    return MappedText.aligned(text).edited(edits)
