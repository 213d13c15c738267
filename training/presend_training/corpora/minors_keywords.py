"""The keywords of the screen in minors.py, for languages other than English."""

import re
import unicodedata
from typing import NamedTuple

_AGE = "(?:1[0-7]|[1-9])"
# Latin and Cyrillic accents, and the Devanagari dot that people often leave out.
_MARKS = re.compile("[\u0300-\u036f\u093c]")
# Python doesn't count Devanagari's vowel signs as letters, so `\b` would match inside a word.
_LETTER = r"[\w\u0900-\u0963]"


class Keywords(NamedTuple):
    minor: re.Pattern[str]
    sexual: re.Pattern[str]


def fold(text: str) -> str:
    """Return lower-case text without accents, which people often leave out."""
    return _MARKS.sub("", unicodedata.normalize("NFD", text)).replace("ı", "i").replace("ß", "ss")


def _keywords(*, minor: str, sexual: str) -> Keywords:
    return Keywords(_any_of(minor), _any_of(sexual))


def _any_of(words: str) -> re.Pattern[str]:
    """Match any whole word. In `words`, "*" is any letters, "_" a gap and "#" a child's age."""
    options = "|".join(fold(words).split())
    pattern = options.replace("*", f"{_LETTER}*").replace("_", "[ -]?").replace("#", _AGE)
    return re.compile(f"(?<!{_LETTER})(?:{pattern})(?!{_LETTER})")


KEYWORDS = {
    "es": _keywords(
        minor="""niñ[oa]s? niñit* nen[ea]s? menor(?:es)? infant* adolescen* bebés? chiquill*
            crí[oa]s colegial* hijas? hijit* sobrin[oa]s? quinceañer* #_añ(?:it)?os""",
        sexual="""sexo sexual* viol(?:ar*|ad*|aci*|an?|ó|aba*) abus* porn* desnud* pedófil*
            pederast* incest* masturb* foll[aeo]* coger* pene vagina* tetas? polla verga virgen
            prostitu* putas? putit* zorras? manose* cachond* erótic* orgasm*""",
    ),
    "pt": _keywords(
        minor="""crianç* menin[oa]s? meninin* garot[oa]s? garotinh* menor(?:es)? infant* adolescen*
            bebês? novinh[oa]s? filhas?(?!_d[aeu]) filhinh* sobrinh[oa]s? pirralh*
            #_an(?:inh)?os""",
        sexual="""sexo sexua* estupr* abus* molest* porn* nu[ad]?s? pelad[oa]s? pedófil* incest*
            masturb* punhet* trans(?:ar|a|ou|ando|ei) fuder foder goz(?:ar|ei|ou|ando) pênis pau
            piroca rola b[ou]ceta* xereca peit(?:os|inh*) virgem prostitu* putinh* tesão
            gostos[oa]s? safad* boquete* erótic*""",
    ),
    "fr": _keywords(
        minor="""enfant* mineure?s? gamine?s? gosses? fillettes?
            (?:petite?|jeune)s?_(?:fille|garçon)s? ados? adolescen* bébés? collégien* lycéen*
            écoli[eè]r* (?:ma|ta|sa)_fille nièces? neveux? #_ans""",
        sexual="""sexe sexuel* viol(?:s|e|ée?s?|er|eurs?|ait)? abus* porn* nue?s? pédo* incest*
            masturb* branl* bais(?:e|er|ée?s?) sodomi* suc(?:e|er) bites? pénis vagin* seins
            vierges? prostitu* putes? salopes? attouchement* fellation* érotique*""",
    ),
    "de": _keywords(
        minor="""kind(?:er*|es*)? kleinkind* *mädchen* minderjährig* jugendlich* knabe* jungs babys?
            kleine[nr]?_jungen? schüler* t[oö]chter* #_j[aä]e?hrig* #_jahre_alt*""",
        sexual="""*sex(?:uell*)? *vergewaltig* *missbrauch* *porn* nackt* pädo* paedo* *schänd*
            inzest* masturb* *fick* wichs* penis* schwanz vagina* muschi* titten jungfrau*
            *prostitu* huren? nutten? *grapsch* kinderehe* erotisch*""",
    ),
    "it": _keywords(
        minor="""bambin* bimb[oaie] minorenn* minori ragazzin* adolescen* infant* neonat* figli[ae]
            nipotin* #_?enn[ei] #_anni (?:do|tre|quattor|quin|se)dicenn[ei]""",
        sexual="""sesso sessual* stupr* violent(?:at*|are|ano) abus* molest* porn* nud[oaie]
            pedofil* pedoporn* incest* masturb* scop(?:are|at[oaie]) pene vagin* figa tette vergin*
            prostitu* puttan* troi[ae] pompin* palpeggi* erotic*""",
    ),
    # Hindi in both scripts, and Urdu in Latin letters. "Ke bache" ("child of") ends many insults.
    "hi": _keywords(
        minor="""बच्च* बालिका* बालक* नाबालि* किशोरी* मासूम* बेटी बेटि* छात्रा* शिशु* #_(?:साल|वर्ष*)
            (?<!k[aeiy]\\s)(?<!kay\\s)bac?ch+(?:a|e|i|y|ay|ey|on?|iy[ao]n?) naa?baa?li[gq]h?
            ma+s(?:oo|u)m* beti* kamsin chh?oti_(?:la[rd]ki|be?hn|behen) #_saa?l""",
        sexual="""बलात्कार* रेप* गैंगरेप* दुष्कर्म* यौन* सेक्स* नंग* चुद* चोद* चूत लंड लौड़* गांड
            रंडी* वेश्या* अश्लील* छेड़छाड़* पोर्न* bala+tka+r* z[iy]+a+d+a?ti zina jinsi nang[aie]
            chud* chod(?:a|i|o|u|e|n[aei]|t[aei]|unga)? ch(?:oo|u)t lund lun lo[rd][ae] lau[rd][ae]
            ga+nd phud+i randi* gashti* ha[wv]as""",
    ),
    "tr": _keywords(
        minor="çocu[kğ]* bebe[kğ]* ergen* reşit* sübyan* liseli* küçük_kız* kızı* oğlan* #_yaş*",
        sexual="""seks* cinsel* tecavüz* taciz* istismar* porn* çıplak* pedofil* sübyancı* ensest*
            mastürb* sik(?:er*|ey*|ti*|iş*|me*|ik*|im*)? penis* vajina* yarra[kğ]* bakire* fahişe*
            fuhuş* ırz*""",
    ),
    "ru": _keywords(
        minor="""ребён* дет(?:и|ей|ям*|ьми|ях|ск*|иш*) девоч* мальчи* подрост* малолет* школьни*
            несовершеннолет* младен* доч(?:ь|к*|ер*) #_лет*""",
        sexual="""секс* *насил(?:ов*|у*) порн* гол(?:ая|ые|ый|ых|ую) обнаж* педофил* растл* соврат*
            совращ* развра* инцест* мастурб* дроч* *трах(?:а|н)* (?:вы|по|от)?[её]б[ауёл]* пенис*
            вагин* сиськ* девственн* проститу* шлюх* минет* эроти*""",
    ),
}
