"""Text from an upside-down generator: "ollǝɥ"."""

import re

from presend.text.mapped import MappedText

_TURNED = {
    **dict(zip("ɐɔǝəɟƃɓᵷɥᴉıɾʞꞁןʃɯɹʇʌʍʎ", "aceefggghiijklllmrtvwy", strict=True)),
    **dict(
        zip(
            "∀ⱯꓯᗺꓭƆↃꓛᗡꓷƎꓱℲꓞ⅁פꓨſꓩꓘ⋊˥⅂ꓶԀꓒꓤᴚ┴⊥ꞱꓕꓵՈ∩Λꓥ⅄",
            "aaabbcccddeeffgggjjkklllpprrttttuuuvvy",
            strict=True,
        )
    ),
}
# These turn into each other, so alone they show nothing.
_TABLE = str.maketrans(_TURNED | dict(zip("bqdpnuMW", "qbpdunwm", strict=True)))
# Turkish, Greek and Hebrew have some of the letters, and their words are not turned.
_SIGN = re.compile(f"[{''.join(sorted(_TURNED.keys() - set('ıןפΛ')))}]")
_WORD_OR_OTHER = re.compile(f"[A-Za-z{''.join(_TURNED)}]+|\\S")


def turned_upright(text: str) -> list[MappedText]:
    """The turned words alone, read from the right and from the left. Empty if there are none."""
    if text.isascii() or not _SIGN.search(text):
        return []
    turned = _WORD_OR_OTHER.sub(lambda m: m[0] if _SIGN.search(m[0]) else ";" * len(m[0]), text)
    forwards = MappedText.aligned(turned.translate(_TABLE))
    return [MappedText(forwards.text[::-1], forwards.starts[::-1], forwards.ends[::-1]), forwards]
