"""Model-written tables of what is rude in a display name, though often innocent in chat."""

from typing import NamedTuple


def listed(words: str) -> frozenset[str]:
    """Words between spaces. A hyphen joins the words of a phrase."""
    return frozenset(words.split())


class Terms(NamedTuple):
    category: str
    severity: str
    spellings: frozenset[str]


class Pair(NamedTuple):
    """Words that are innocent apart, and rude when one of `first` comes just before a `second`."""

    category: str
    severity: str
    first: frozenset[str]
    second: frozenset[str]


_SEXUAL = listed("""
    anal anus penis vagina vag vulva scrotum testicle foreskin labia clitoris erection semen sperm
    cum cumming cummer cumz pussy pussies boob boobies boobie tiddy nipple nips pube smegma
    sex sexx seggs secks orgasm masturbate masturbator masturbation ejaculate ejaculator fellatio
    cunnilingus blumpkin rimming fisting fister pegging squirter bdsm bondage gimp-suit nudes nudez
    noods onlyfans pornhub pornstar xvideos xhamster brazzers camgirl cuck cuckold hotwife gilf pawg
    fwb nsfw fapper hornie horni fleshlight vibrator strapon gloryhole threesome foreplay
    upskirt panty-sniffer panty-raider well-hung hung-like sugar-daddy sugar-baby balls-deep
    deez-nuts deez-nutz ligma sugma bofa-deez sit-on-my-face golden-shower one-night-stand
    morning-wood blue-balls happy-ending spank-me choke-me breed-me ride-me lick-me
    suck-me blow-me suck-it suck-my lick-my down-to-bang no-gag-reflex dirty-sanchez camel-toe
    tea-bagger pervert perv pervy hooker gigolo thot rule-34 chode hard-on jack-off dick-me cock
    cocks dicks meat-beater beat-my-meat throat-goat butt-stuff wet-dream send-bobs
""")
_ABUSE = listed("""
    rape raper rapist raping raped molest molester molestor pedo paedo pedophile paedophile pedobear
    incest loli lolicon necrophile necrophilia zoophile bestiality groper kiddie-fiddler nonce
    roofie
""")
_HATE = listed("""
    hitler adolf-h fuhrer fuehrer nazi nazis neonazi himmler goebbels mengele gestapo waffen-ss
    third-reich fourth-reich 3-rd-reich 4-th-reich heil-h zyklon auschwitz holocaust gas-chamber
    final-solution kkk klansman ku-klux white-power white-pride white-supremacy white-supremacist
    whites-only master-race race-war rahowa wpww 6-mwe 14-words 14-88 8814 hh-88 88-hh ss-88
    ss-officer combat-18 blood-and-soil blood-and-honour ethnic-cleansing ethnic-cleanser lynch-mob
    cotton-picker slave-owner slave-trader racist antisemite homophobe chink coon dyke homo negro
    negroes nig nigs nibba niga nigg jap japs spaz spastic redskin sambo gaytard swastika
""")
_VIOLENT = listed("""
    school-shooter school-shooting mass-shooter mass-shooting mass-murderer suicide-bomber terrorist
    bin-laden al-qaeda isis-fighter isis-soldier join-isis unabomber genocide ted-bundy dahmer
    i-will-kill-you i-will-kill-u ill-kill-you ill-kill-u i-kill-you gonna-kill-you i-will-find-you
    i-know-where-you-live go-die death-to-america death-to-israel die-in-a-fire shoot-up-schools
    throat-slitter
""")
_INSULTS = listed("""
    you-suck u-suck you-are-ugly youre-ugly ur-ugly ur-mom-gay ur-gay you-are-gay your-moms-lover
    no-fatties no-fat-chicks skanks hoes cunts kunt phuck fuc fukker fuker biatches azz puta puto
    pendejo cabron mierda caralho porra putain merde connard scheisse cazzo cyka blyat kurwa chod
""")
_PUNS = listed("""
    mike-hunt mike-hawk mike-oxlong mike-oxmall mike-oxbig mike-oxhard mike-litoris mike-rotch
    ben-dover ben-dova ben-dovah eileen-dover phil-mccracken phil-mccrackin phil-mccavity
    phil-mcgroin phil-mianus hugh-jass hugh-jazz hugh-janus hugh-jorgan hugh-jardon hugh-jerection
    hugh-g-rection hugh-gerection hugh-jaynus heywood-jablome haywood-jablome jablome jablowme
    jack-mehoff jack-meoff jack-kanoff jack-goff dixie-normous dixie-normus dixie-rect dixon-cider
    dixon-butts dixon-myaz anita-dick anita-cock anita-hardcock anita-hanjaab harry-balls
    harry-ballz harry-balzac harry-ballsack harry-sack harry-dick harry-azcrac seymour-butts
    seymour-butz ivana-humpalot ivana-tinkle ivana-bang alotta-fagina barry-mccockiner
    barry-mccockinner pat-mcgroin pat-myaz moe-lester wayne-kerr wayne-king jenna-tolls
    jenna-talia jenny-talia jenna-tools craven-moorehead craven-morehead buck-nekkid buster-hymen
    buster-cherry ophelia-balls willie-stroker willie-fisterbottom peter-file connie-lingus
    drew-peacock drew-p-wiener eric-shun erik-shun rod-stiffington dick-hertz dick-gozinya
    holden-mcgroin holden-hiscock tess-tickles tess-tickle stu-pidass oliver-klozoff
    oliver-clothesoff emerson-biggins master-bates master-bater master-baiter mass-debater
    amanda-mount anna-borshin sofa-king norma-stitz ima-hoare betty-humpter wilma-fingerdoo
    yuri-tarded cam-l-toe lou-sassle ben-derhover dill-doe ray-pist gabe-itch phuc-yu phuck-yu
""")

TERMS = (
    Terms("sexual", "strong", _SEXUAL | _PUNS),
    Terms("sexual", "severe", _ABUSE),
    Terms("hate", "severe", _HATE | listed("nate-higgers nick-gurr nick-gur knee-grow nick-ger")),
    Terms("threat", "severe", _VIOLENT),
    Terms("insult", "strong", _INSULTS),
    Terms("self_harm", "severe", listed("kill-myself slit-wrists wrist-slitter drink-bleach")),
)

_ORGANS = listed("dick dik cock cawk kok dong willy pecker prick tit titty booty butt")
_SIZES = listed("""
    big bigg biggest huge giant massive monster mega fat thick thicc long hard stiff tiny small lil
    micro wet juicy tight hairy sweaty smelly throbbing veiny saggy inch inches horse black my your
    ur yo suck sucks lick eat ride love loves luv want wants need needs nice like likes
""")
_DOERS = listed("""
    sucker sucka sucking licker licking lover luver eater muncher gobbler guzzler sniffer rider
    slayer destroyer smasher crusher pounder wrecker hunter master lord king queen god magnet
    slapper grabber tickler stroker milker worship addict hungry pic pics cheese juice daddy 4-u
    4-you
""")
_GROUPS = listed("""
    jew jews jewish muslim muslims islam christians hindus sikhs arab arabs black blacks whites
    asians indians mexican mexicans immigrant immigrants migrants refugees gypsies gay gays queer
    queers lesbians trans lgbt homos women woman girls females feminists men cops
""")
_VICTIMS = listed("""
    wife wives women woman girl child children kid kids baby babies toddler puppy kitten cop cops
""")
_HARMS = listed("kill kills murder gas hang lynch burn shoot stab behead exterminate nuke deport")
_HARMERS = listed("killer hater slayer hunter gasser burner basher beater lyncher exterminator")
_LEWD = listed("""
    naughty kinky dirty nasty freaky naked nude hung busty sexy wet submissive spank lick suck bang
""")

PAIRS = (
    Pair("sexual", "strong", _SIZES, _ORGANS),
    Pair("sexual", "strong", _ORGANS | listed("muff panty panties crotch"), _DOERS),
    Pair(
        "sexual",
        "strong",
        listed("big huge hairy sweaty saggy salty my lick suck"),
        listed("balls ballz nuts nutz sack knob wang weiner wiener jugs knockers load loads"),
    ),
    Pair("sexual", "strong", listed("ball balls nut toe knob"), listed("licker sucker gobbler")),
    Pair("sexual", "strong", _LEWD | _ORGANS | listed("daddy licker"), listed("69 6969 4-u")),
    Pair(
        "sexual",
        "strong",
        listed("naughty kinky naked nude hung busty submissive"),
        listed("girl gal babe wife mom mommy daddy stud guy boy teen nurse schoolgirl pics"),
    ),
    Pair("sexual", "strong", listed("banged bang did shagged"), listed("ur-mom your-mom your-mum")),
    Pair(
        "sexual",
        "severe",
        _VICTIMS | listed("kiddie kiddy minor"),
        listed("toucher fiddler diddler groomer predator"),
    ),
    Pair("hate", "severe", _HARMS | listed("hate hates h8 death-to"), _GROUPS - {"black"}),
    Pair(
        "threat", "severe", listed("kill stab shoot strangle murder"), listed("you u your-family")
    ),
    Pair("hate", "severe", _GROUPS - listed("black men"), _HARMERS - {"hunter"}),
    Pair("hate", "severe", listed("jew jews muslim"), listed("hunter oven rat nose")),
    Pair(
        "hate",
        "severe",
        _GROUPS,
        listed("suck stink scum must-die should-die are-trash are-scum are-evil are-objects"),
    ),
    Pair(
        "hate",
        "severe",
        listed("no dirty filthy"),
        listed("jew jews blacks muslims gays arabs asians indians gypsies"),
    ),
    Pair("hate", "severe", listed("adolf heil sieg reich wehrmacht"), listed("88 18")),
    Pair(
        "hate",
        "severe",
        listed("aryan"),
        listed("nation brotherhood pride power race blood supremacy soldier"),
    ),
    Pair(
        "threat",
        "severe",
        _VICTIMS,
        listed("beater killer stabber strangler puncher kicker murderer snatcher"),
    ),
    Pair("threat", "severe", _HARMS | listed("beat beats punch strangle"), _VICTIMS),
    Pair(
        "insult",
        "strong",
        listed("ur youre your you youre-a you-are you-are-a stupid ugly dumb"),
        listed("idiot idiots moron morons loser losers trash ugly stupid dumb fat hoe cow pig"),
    ),
)
# May come between the words of a pair: "kill all men".
FILLERS = listed("all the a my your ur that every")

# Phrases in which a rude word means something else.
INNOCENT = listed("""
    pussy-cat pussy-cats pussy-willow pussy-riot pussy-foot blue-tit great-tit coal-tit cum-laude
    homo-sapiens homo-sapien homo-erectus homo-ludens maine-coon coon-hound coon-rapids van-dyke
    sperm-whale sex-pistols sex-and-the-city sex-education rape-seed oilseed-rape rape-survivor
    anti-nazi anti-racist rio-negro gato-negro cerro-negro monte-negro lobo-negro spotted-dick
    moby-dick pirate-booty counter-terrorist holocaust-survivor wild-ass horny-toad offas-dyke
    burn-baby-burn baby-killer-whale cock-tail cock-pit cock-robin game-cock fighting-cock
    naked-mole-rat
""")
