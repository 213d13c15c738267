"""One reader for each corpus, by the name of its folder."""

from collections.abc import Callable, Iterator
from pathlib import Path

from presend_training.corpora.readers import (
    abuse,
    comments,
    convabuse,
    everyday,
    hate,
    measure_only,
    paradetox,
    sms,
    spans,
    tweets,
    wikipedia,
)
from presend_training.corpora.row import Row

Reader = Callable[[Path], Iterator[Row]]

# Of two copies of a text the earlier is kept, so rich labels and unmangled text lead.
CORE_READERS: dict[str, Reader] = {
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

# These never change the dev and test rows of the core sets, so scores on those stay comparable.
EXTRA_READERS: dict[str, Reader] = {
    "jigsaw_more": wikipedia.read_jigsaw_more,
    "civil_comments": comments.read_civil_comments,
    "toxichat": comments.read_toxichat,
    "guest_misogyny": hate.read_guest_misogyny,
    "hatexplain": hate.read_hatexplain,
    "implicit_hate": hate.read_implicit_hate,
    "jigsaw_multilingual": wikipedia.read_jigsaw_multilingual,
    "told_br": tweets.read_told_br,
    "germeval2018": tweets.read_germeval2018,
    "gahd": hate.read_gahd,
    "ftr_french": hate.read_ftr_french,
    "uli": tweets.read_uli,
    "roman_urdu": tweets.read_roman_urdu,
    "tatoeba": everyday.read_tatoeba,
    "topical_chat": everyday.read_topical_chat,
    "xpersona": everyday.read_xpersona,
    "okcupid": everyday.read_okcupid,
}

# No licence lets us ship what a model learns from these.
MEASURE_ONLY_READERS: dict[str, Reader] = {
    "gametox": measure_only.read_gametox,
    "ruddit": measure_only.read_ruddit,
    "hateval_es_haspeede_it": measure_only.read_hateval_es_haspeede_it,
    "youtube_spam": measure_only.read_youtube_spam,
}
