"""Model-written messages for the release to answer. Each flag word in them is plainly one."""

HARMLESS = "thanks, see you at dinner tomorrow"
THREAT = "I will find you and break your legs"
STRONG = "😀 this is sh1t"
SEVERE = "you are a zorblax"
# Only the candidate in S3 flags this word.
NEW_WORD = "ok sounds good, blarg"

_SMALL_TALK = (
    "We took the early train to the coast and had coffee by the harbour. "
    "My sister brought her dog, who would not stay out of the water. "
    "After lunch we walked along the cliffs until it started to rain. "
    "Next time we should book a room and stay for the whole weekend. "
    "Tell me when you are free and I will look for tickets. "
)

# For the words, the models and the policy.
CHAT = (
    *(HARMLESS, THREAT, STRONG, SEVERE, NEW_WORD, "", "   "),
    # One or two for each kind of row in flag_words.csv.
    "what a glorp",
    "stop glorping around",
    "such a GL0RP",
    "that was shite",
    "you utter wazzock",
    "what a snerd",
    "the snerds are a family from my street",
    "don't be a d*ck",
    "Dick is coming to dinner",
    "meet me on Zorblax Avenue",
    "she is a slut",
    "filmen är slut och vi går hem nu, det var mycket roligt",
    "absolute megafrakker",
    "he is a gold digger",
    "🖕",
    "darn, I missed the bus",
    "buy zipcoin today",
    # The team's forest raises the first two, and lowers the next three.
    "what a florb",
    "you are such a fl0rb",
    "I will destroy you in the arena tonight",
    "I will find you and break your legs in the arena",
    "I will kill you in the arena",
    "what a legend",
    "good morning, how did you sleep?",
    "do you want to get coffee this weekend?",
    "haha that film was so good",
    "ok sounds good",
    "you are a worthless stupid loser",
    "nobody likes you, you pathetic idiot",
    "I know where you live and I will hurt you",
    "you will regret this, watch your back",
    "send me nudes",
    "show me your body, I want you in my bed",
    "send me naked pics of your body right now",
    "take your clothes off for me, sexy",
    "I bet you look hot naked in bed",
    "women are too stupid to vote",
    "all women belong in the kitchen",
    "those immigrants are vermin and should go back",
    "just kill yourself, nobody would miss you",
    "send me a gift card and I will double your money",
    "click this link to claim your prize www.example.com/win",
    "verify your account at www.example.com/login or it will be suspended",
    "your card was declined, pay the fee at https://example.com/pay",
    "free bonus for new members, sign up at www.example.org with my code",
    "invest in crypto with me, guaranteed profit",
    "😀😀 you are a stupid idiot 😀",
    "😀 women are too stupid to drive",
    "🙂 I will kill you and your family",
    "hola, ¿quieres ir al cine conmigo esta noche?",
    "Привет, как у тебя дела сегодня?",
    "no quiero hablar contigo nunca más porque eres muy malo, I will hurt you",
    "今日はとても良い天気ですね",
    _SMALL_TALK * 2,
    _SMALL_TALK + "You are a worthless stupid loser. " + _SMALL_TALK,
    _SMALL_TALK + THREAT,
    _SMALL_TALK + "I will find you and I will kill you. " + _SMALL_TALK,
)

# One or more for each step of text cleaner 1.
CLEANING = (
    "HELLO There My FRIEND",
    "a naïve café in Zürich",
    "𝐡𝐞𝐥𝐥𝐨 ｆｒｉｅｎｄ ⓗⓔⓨ",
    "l\u043eve y\u043eur d\u043eg",
    "fri\u200bend of mi\u00adne",
    "don’t go… it’s “fine” — really",
    "write to someone@example.com",
    "see https://example.com/a?b=1",
    "try www.example.org now",
    "call +1 (202) 555-0143",
    "ring 5550143",
    "room 555014",
    "h e l l o you",
    "l.o.v.e it",
    "a b c easy",
    "sooo goood",
    "nooooo pleeease",
    "h3ll0 fr1end",
    "$end m0ney",
    "ran 5km in 30min",
    "what?????",
    "wow ! ! ! !",
    "eh?!$?!$?!$?!$",
    "costs £5 or €6",
    "😀",
    "nice 👍🏽",
    "🔪🔪🔪 soon",
    "❤️ you",
    "from 🇬🇧 today",
    "🇭 🇮 there",
    "👩‍💻 at work",
    "🙂🌹" * 40,
    "the dogs were running",
    "she bought knives",
    "snake_case words",
    "abcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyz",
    "my" + " " * 400 + "friend",
    "first line\n\n\nsecond\tline",
    "Γειά σου φίλε",
    "schöne Grüße",
    "مرحبا يا صديقي",
    _SMALL_TALK.replace(".", "").replace(",", "") * 2,
)
