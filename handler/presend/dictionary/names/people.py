"""Tells people's names from handles. The lists are model-written."""

from collections.abc import Sequence

from presend.dictionary.names.terms import PAIRS, listed
from presend.text.english import English

# Real names that are also rude words. Their place tells "Anna Horny" from "Horny Anna".
RUDE_GIVEN_NAMES = listed("""
    dick kike bimbo porn semen anal nazi swastika fuk phuk fuc dago paki gook pajeet minge sambo
    dong willy kok dik wang jap tit hung loli negro
""")
# These are far more often the rude word when joined to the next, as in "NaziGamer".
GIVEN_ONLY_APART = listed("anal nazi gook porn paki negro swastika semen pajeet")
RUDE_SURNAMES = listed("""
    dick dicks cock cocks butt dyke coon hooker cumming cummer raper rape negro wank wanker horny
    boner bastard hussy trollop minge kunt fuk tits gook dago polack heeb sambo semen dong wang kok
    dik pecker prick willy porn nazi clit feck fecker turd tosser fister cum jap nig spaz slag
    dahmer himmler tard hoes boob chink kike paki pikey sloot bugger homo hung weiner wiener balls
    sack crapp crapper
""")

# Names and places that split into words, one of them rude.
UNSPLIT = listed("""
    harshit harshita akshit akshita dikshit lakshit rakshit ishita ashita nishit nishita kshitij
    shital sushit mishit darshit yamashita matsushita kinoshita takeshita morishita lipshitz shitara
    shittu hardik sukhdeep nazir nazia nazim nazira nazish naziha analisa analise analee analia
    analyn assange assad assam assaf assan assata assman assmann assisi cummings cummins cumberbatch
    cockburn cockman cockerell glasscock hiscock alcock allcock adcock laycock babcock hitchcock
    woodcock badcock lovecock longcock dickman dickmann dickey dickson dickinson titsworth titman
    titcomb titmus titmuss sexton sexsmith sexauer slutsky slutskaya wankel wankhede wankhade
    penistone scunthorpe clitheroe lightwater shitterton fakenham middlesex pornchai pornthip
    pornsak siriporn supaporn nattaporn jiraporn fukuda fukui fukushima fukuoka fukuyama buttman
    butterworth spicer kikelomo pakistan coonan cooney vandyke japan nigam nigar nigel peniston
    fagan fagin wogan tardif attard cumbria
""")

# Common names that the lemma table has as ordinary words, so that it can't tell them apart.
COMMON_NAMES = listed("""
    john james robert michael david william richard joseph thomas charles daniel matthew anthony
    mark paul steven andrew joshua kevin brian george edward jason ryan jacob gary eric stephen
    larry justin scott frank ben benjamin sam samuel alexander alex patrick jack dennis jerry tyler
    aaron jose adam henry nathan douglas peter kyle noah walter carl arthur jesse jordan bill billy
    bob bobby bruce joe logan alan juan albert wayne randy vincent mason roy russell philip eugene
    tom tommy tim tony mike nick chris dan dave steve matt josh jake luke max oliver harry charlie
    leo oscar martin simon victor ian lee ray rob rick rod ted will ed al pat don ken jim jimmy
    johnny mary maria patricia jennifer linda elizabeth barbara susan jessica sarah karen lisa nancy
    betty margaret sandra ashley emily donna michelle carol amanda melissa laura amy angela anna ann
    anne emma helen rachel ruth olivia julia victoria kelly grace rose lily daisy ivy holly heather
    amber crystal dawn april may june faith hope joy jean jane alice kate katie sally molly polly
    penny ruby pearl violet iris hazel jade robin sue jenny fanny eve eva sophia charlotte virginia
    sara ali omar ahmed mohammed muhammad hassan khan kim park chen li liu lin wu yang zhang chang
    wong chan ho ng tan lam wan tran le van von de la del der di da el bin ibn singh patel raj ram
    smith johnson williams brown jones miller davis wilson anderson taylor moore jackson white
    harris clark lewis robinson walker young allen king wright hill green adams nelson baker hall
    campbell mitchell carter roberts phillips evans turner parker edwards collins stewart morris
    murphy cook rogers morgan cooper reed bailey bell howard ward cox watson brooks wood gray price
    myers long ross foster powell perry fisher butler barnes hunter hunt black stone fox rice mills
    grant ford hamilton graham wallace west cole marshall porter gordon shaw holmes burns warren
    lane berry
""")

_PAIR_WORDS = frozenset().union(*(pair.first | pair.second for pair in PAIRS))
_BITS_OF_A_COMMON_WORD = 16
_MOST_WORDS = 5


def is_name_like(word: str, english: English) -> bool:
    """Whether it is likelier to be part of a person's name than an ordinary word."""
    if word in COMMON_NAMES or (len(word) == 1 and word not in "aiu"):
        return True
    if word in _PAIR_WORDS:
        return False
    if word not in english:
        return True
    # WordNet lacks both names and words such as "you", but those words are far commoner.
    common = _BITS_OF_A_COMMON_WORD if english.wordnet_lemma(word) else 13
    return english.bits(word) > common


def is_person(words: Sequence[str], english: English) -> bool:
    """Whether the words, as typed and less any numbers, are shaped like a person's full name."""
    return 1 < len(words) <= _MOST_WORDS and all(
        _is_rude_name(words, place) or is_name_like(word, english)
        for place, word in enumerate(words)
    )


def is_real_name_at(words: Sequence[str], place: int, english: English) -> bool:
    """Whether the rude word at this place is the given name or the surname of a person."""
    return _is_rude_name(words, place) and is_person(words, english)


def _is_rude_name(words: Sequence[str], place: int) -> bool:
    is_given = place < len(words) - 1 and words[place] in RUDE_GIVEN_NAMES
    return is_given or (place > 0 and words[place] in RUDE_SURNAMES)
