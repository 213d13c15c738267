import pytest

from presend.models.categories import CATEGORIES

NO_ABUSE = {name: 0 for name in CATEGORIES if name != "spam"}


def test_davidson_gives_vote_shares(read):
    rude, doubted, clean = read(
        "davidson",
        {
            "labeled_data.csv": [
                ["count", "hate_speech", "offensive_language", "neither", "class", "tweet"],
                [4, 1, 2, 1, 1, "!!! RT @bo: clowns &amp; fools"],
                [4, 0, 1, 3, 2, "take out the trash"],
                [3, 0, 0, 3, 2, "nice bird"],
            ]
        },
    )
    assert (rude.text, rude.harmful, rude.row) == ("clowns & fools", True, 2)
    assert (rude.agreement, rude.categories) == (0.75, {"hate": 0.25})
    assert (doubted.harmful, doubted.categories) == (False, {"hate": 0})
    assert clean.categories == NO_ABUSE


ANSWERS = ["is_abuse.-1", "is_abuse.-2", "is_abuse.-3", "homophobic", "intellectual", "racist"]
ANSWERS += ["sexist", "sex_harassment", "transphobic"]
CONVABUSE_HEADER = ["conv_id", "agent", "user"] + [
    # As published, the last two "transphobic" columns carry annotator 6's number.
    f"Annotator{min(who, 6) if answer == 'transphobic' else who}_{answer}"
    for who in range(1, 9)
    for answer in ANSWERS
]


def convabuse_row(text, ticks):
    cells = [
        int(answer in ticks[who]) if who in ticks else ""
        for who in range(1, 9)
        for answer in ANSWERS
    ]
    return ["1", "Please go on.", text, *cells]


def test_convabuse_counts_each_annotator_once(read):
    abusive = {
        1: {"is_abuse.-1", "intellectual"},
        2: {"is_abuse.-3", "racist", "homophobic", "sexist"},
        6: set(),
        7: {"is_abuse.-2", "transphobic", "sex_harassment"},
    }
    rated_twice = convabuse_row("hm", {1: set(), 2: set()})
    rated_twice[3 : 3 + len(ANSWERS)] = ["0, 1"] + ["0, 0"] * (len(ANSWERS) - 1)
    rude, tied, twice, clean = read(
        "convabuse",
        {
            "ConvAbuseEMNLPtrain.csv": [
                CONVABUSE_HEADER,
                convabuse_row("dim bot", abusive),
                convabuse_row("whatever", {1: {"is_abuse.-1"}, 8: set()}),
                rated_twice,
            ],
            "ConvAbuseEMNLPvalid.csv": [CONVABUSE_HEADER, convabuse_row("hi", {3: set()})],
        },
    )
    assert (rude.text, rude.harmful, rude.agreement, rude.row) == ("dim bot", True, 0.75, 2)
    assert rude.categories == {"insult": 0.25, "hate": 0.5, "misogyny": 0.25, "sexual": 0.25}
    assert (tied.harmful, tied.agreement, twice.agreement) == (False, 0.5, 0.25)
    assert rude.split == tied.split != "test"
    assert (clean.split, clean.categories) == ("test", NO_ABUSE)


@pytest.mark.parametrize(
    ("labels", "harmful", "categories"),
    [
        (['["women"]', '["gender"]', 1, 0, 1], True, {"sexual": 0, "hate": 1, "misogyny": 1}),
        (['["elves"]', '["race"]', 1, 0, 1], True, {"sexual": 0, "hate": 1, "misogyny": 0}),
        (['["gay men"]', '["gender"]', 1, 0, 1], True, {"sexual": 0, "hate": 1}),
        (['["women"]', '["gender"]', 1, 0, 0.3], False, {"sexual": 0}),
        (["[]", "[]", "", 0.6, 0], True, {"sexual": 0.6}),
        (["[]", "[]", "", 0, 0], False, NO_ABUSE),
    ],
)
def test_sbic(read, labels, harmful, categories):
    header = ["post", "targetMinority", "targetCategory", "whoTarget", "sexYN", "offensiveYN"]
    table = [header, ['"a ""post"" here"', *labels]]
    own, official = read("sbic", {"SBIC.v2.agg.dev.csv": table, "SBIC.v2.agg.tst.csv": table})
    assert (own.text, own.harmful, own.categories) == ('a "post" here', harmful, categories)
    assert own.agreement == max(labels[-2:])
    assert own.split != official.split == "test"


JIGSAW = ["id", "comment_text", "toxic", "severe_toxic", "obscene", "threat", "insult"]
JIGSAW += ["identity_hate"]


def test_jigsaw_sample_loses_markup_and_signatures(read):
    signed = "\"\n== Hi ==\n:See [[Cat|'''cats''']]. 10.1.2.3 (talk) 09:15, 3 May 2009 (UTC)\""
    rude, clean = read(
        "jigsaw_sample",
        {
            "train_sample.csv": [JIGSAW, ["a1", "you dolt", 1, 0, 1, 0, 1, 0]],
            "val_sample.csv": [JIGSAW],
            "toxic_comments.csv": [JIGSAW[1:], [signed, 0, 0, 0, 0, 0, 0]],
        },
    )
    assert rude.harmful
    assert rude.categories == {"profanity": 1, "insult": 1, "threat": 0, "hate": 0}
    assert (clean.text, clean.harmful, clean.categories) == ("Hi See cats .", False, NO_ABUSE)


def test_jigsaw_lowercased_skips_generated_rows(read):
    stems = ["severe_toxic", "obscene", "insult", "identity_hate"]
    files = {f"{stem}.csv": [JIGSAW] for stem in stems}
    files["toxic.csv"] = [
        JIGSAW,
        ["a1", "i ll find you bo@mailcom 1020304050", 1.0, 0.0, 0.0, 1.0, 0.0, 1.0],
        ["0", "you although pertain them", 1, 0, 0, 0, 0, 0],
    ]
    (example,) = read("jigsaw_toxic_lowercased", files)
    assert example.text == "i'll find you name@example.com"
    assert example.categories == {"profanity": 0, "insult": 0, "threat": 1, "hate": 1}


def test_wiki_context_names_no_category_for_toxic_rows(read):
    header = ["text", "label"]
    files = {"gn.csv": [header, ["you dolt", 1]], "gc.csv": [header, ["Agreed. '''''' - ", 0]]}
    rude, clean = read("wiki_context", files)
    assert (rude.harmful, rude.categories) == (True, {})
    assert (clean.text, clean.harmful, clean.categories) == ("Agreed.", False, NO_ABUSE)
