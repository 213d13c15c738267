"""Numbers as words in English, Spanish, Portuguese, French, German, Italian and Hindi."""

import re

from presend.signals.patterns.reading import word_set

_SPELLINGS = {
    "0": "zero cero null nul shunya shoonya sunya sifar zer0 z3ro शून्य जीरो",
    "1": "one uno um uma un eins ek एक",
    "2": "two dos dois duas deux zwei zwo due do दो",
    "3": "three tres trois drei tre teen तीन",
    "4": "four cuatro quatro quatre vier quattro char chaar चार",
    "5": "five cinco cinq funf fuenf cinque panch paanch पांच पाँच",
    "6": "six seis meia sechs sei chhe chhah cheh chah che chheh छह छः छे",
    "7": "seven siete sete sept sieben sette saat sat सात",
    "8": "eight ocho oito huit acht otto aath ath आठ",
    "9": "nine niner nueve nove neuf neun nau नौ",
    "10": "ten diez dez dix zehn dieci",
    "11": "eleven once onze elf undici",
    "12": "twelve doce doze douze zwolf dodici",
    "13": "thirteen trece treze treize dreizehn tredici",
    "14": "fourteen catorce catorze quatorze vierzehn quattordici",
    "15": "fifteen quince quinze funfzehn quindici",
    "16": "sixteen dieciseis dezesseis seize sechzehn sedici",
    "17": "seventeen diecisiete dezessete dix-sept siebzehn diciassette",
    "18": "eighteen dieciocho dezoito dix-huit achtzehn diciotto",
    "19": "nineteen diecinueve dezenove dix-neuf neunzehn diciannove",
    "20": "twenty veinte veinti vinte vingt zwanzig venti",
    "30": "thirty treinta trinta trente dreissig trenta",
    "40": "forty cuarenta quarenta quarante vierzig quaranta",
    "50": "fifty cincuenta cinquenta cinquante funfzig cinquanta",
    "60": "sixty sesenta sessenta soixante sechzig sessanta",
    "70": "seventy setenta soixante-dix siebzig settanta",
    "80": "eighty ochenta oitenta quatre-vingt quatre-vingts achtzig ottanta",
    "90": "ninety noventa quatre-vingt-dix neunzig novanta",
    "00": "hundred",
}
# These sound or look like a digit, and count only beside real ones.
STAND_INS = {
    "oh": "0", "o": "0", "nought": "0", "won": "1", "l": "1", "to": "2", "too": "2", "tree": "3",
    "for": "4", "fore": "4", "ate": "8",
}  # fmt: skip
REPEATS = {"double": 2, "doble": 2, "doppel": 2, "doppio": 2, "triple": 3, "treble": 3}
JOINERS = word_set("""
    and then dash hyphen dot point space plus y e et und guion luego depois puis dann poi phir x
""")

DIGITS = {word: digits for digits, words in _SPELLINGS.items() for word in words.split()}
_WITH_LEET = str.maketrans("013457", "oieast")
_ANY = "|".join(sorted([*DIGITS, "oh"], key=len, reverse=True))
_PART = re.compile(_ANY)
_GLUED = re.compile(f"(?:{_ANY}){{2,16}}+")
_GERMAN = re.compile(r"(\w{3,6})und(\w{4,5}ig)")


def spelled_digits(word: str) -> str:
    """The digits for "five", "f1ve", "fivefive" or "funfundvierzig", and "" for another word."""
    if digits := DIGITS.get(word) or (len(word) > 2 and DIGITS.get(word.translate(_WITH_LEET))):
        return digits
    if len(word) < 6:
        return ""
    if (german := _GERMAN.fullmatch(word)) and german[2] in DIGITS:
        return DIGITS[german[2]][0] + DIGITS.get(german[1], "1")
    if not _GLUED.fullmatch(word):
        return ""
    parts = [DIGITS.get(part, "0") for part in _PART.findall(word)]
    is_compound = len(parts) == 2 and len(parts[0]) == 2 and parts[0][1] == "0"
    return parts[0][0] + parts[1] if is_compound else "".join(parts)
