"""One reader for each corpus, by the name of its folder."""

from collections.abc import Callable, Iterator
from pathlib import Path

from presend_training.corpora.readers import (
    abuse,
    convabuse,
    everyday,
    hate,
    paradetox,
    sms,
    spans,
    wikipedia,
)
from presend_training.corpora.row import Row

# Of two copies of a text the earlier is kept, so rich labels and unmangled text lead.
READERS: dict[str, Callable[[Path], Iterator[Row]]] = {
    "toxic_spans": spans.read_toxic_spans,
    "edos": hate.read_edos,
    "convabuse": convabuse.read_convabuse,
    "davidson": abuse.read_davidson,
    "sbic": abuse.read_sbic,
    "jigsaw_sample": wikipedia.read_jigsaw_sample,
    "jigsaw_toxic_lowercased": wikipedia.read_jigsaw_lowercased,
    "wiki_context": wikipedia.read_wiki_context,
    "dynahate": hate.read_dynahate,
    "measuring_hate": hate.read_measuring_hate,
    "hatemoji_build": hate.read_hatemoji_build,
    "paradetox": paradetox.read_paradetox,
    "sms_spam": sms.read_sms_spam,
    "smishing": sms.read_smishing,
    "goemotions": everyday.read_goemotions,
    "chitchat": everyday.read_chitchat,
}
