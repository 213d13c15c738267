"""Letters of other scripts, and symbols, that people type in place of Latin letters."""


def _table(**shapes: str) -> dict[str, str]:
    return {shape: letter for letter, all_shapes in shapes.items() for shape in all_shapes}


# Case matters here: a Greek capital Nu is an N, and a small one is a v.
TWINS = _table(
    a="аАαΑᎪꓮ", b="ВΒвᏴꓐᏏ", c="сСϲϹᏟꓚⲥ", d="ԁᎠꓓ", e="еЕΕᎬꓰҽ", f="Ϝϝꓝᖴ", g="ԌᏀꓖց", h="һҺНнΗհᎻꓧᕼ",
    i="іІιΙӀᎥꓲ", j="јЈϳᎫꓙ", k="кКκΚᏦꓗ", l="ӏᏞꓡᒪ", m="мМΜᎷꓟᗰ", n="Νոꓠᑎ", o="оОοΟօՕꓳ",
    p="рРρΡᏢꓑᑭ", q="ԛԚզ", r="ᎡᏒꓣᖇ", s="ѕЅՏᏚꓢᔕ", t="тТτΤᎢꓔ", u="υսՍꓴᑌ", v="νѵѴᏙꓦ", w="ԝԜᎳꓪᗯ",
    x="хХχΧꓫ", y="уУүҮΥγꓬ", z="ΖᏃꓜ",
)  # fmt: skip

# Too rough to mistake for Latin alone, but plain enough between Latin letters.
COUSINS = _table(
    a="ДдΔΛλᗩค", b="ЬьЪъБбβᗷ๒", c="ςᑕᑢ", d="ᗪ๔", e="єЄεЗзЭэΣξᗴ", f="ғҒ", h="ђЋћん", i="เ",
    k="ҚқҜҝ", n="ИЙПпηπΠภ", o="ФфσθΘ๏", r="ЯяГгΓ", s="ร", t="Շ", u="иЦцμย", w="ШшЩщωώ",
)  # fmt: skip

# Latin letters that Unicode neither decomposes nor names after a plain letter.
LATIN = {
    "æ": "ae", "œ": "oe", "ð": "d", "þ": "th", "ɑ": "a", "ɩ": "i", "ʊ": "u", "ʃ": "s", "ĸ": "k",
    "ə": "e", "ŋ": "n",
}  # fmt: skip

# What a digit or symbol may stand for, likeliest first.
LEET = {
    "0": "o", "1": "il", "3": "e", "4": "a", "5": "s", "6": "gb", "7": "t", "8": "b", "9": "g",
    "@": "a", "$": "s", "!": "il", "|": "il", "+": "t", "(": "c", "<": "c", "€": "e", "¢": "c",
    "£": "el", "¡": "i", "§": "s", "¥": "y", "©": "c", "†": "t",
}  # fmt: skip

_LIKELIEST = str.maketrans({sign: letters[0] for sign, letters in LEET.items()})
_RUNNER_UP = str.maketrans({sign: letters[-1] for sign, letters in LEET.items()})


def leet_readings(word: str) -> list[str]:
    """The likeliest few ways to read a word in leetspeak, with one `*` tried as each vowel."""
    readings = dict.fromkeys((word.translate(_LIKELIEST), word.translate(_RUNNER_UP)))
    if word.count("*") == 1 and "*" in word[1:-1]:
        return [reading.replace("*", vowel) for reading in readings for vowel in "uiaoe"]
    return list(readings)
