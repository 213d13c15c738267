import json


def summary(examples):
    return [(each.text, each.harmful, each.categories, each.split) for each in examples]


def test_edos(read):
    table = [
        ["text", "label_sexist", "label_category", "split"],
        ["[USER] a slight", "sexist", "4. prejudiced discussions", "dev"],
        ["see [URL]", "not sexist", "none", "test"],
    ]
    examples = read("edos", {"edos_labelled_aggregated.csv": table})
    assert summary(examples) == [
        ("a slight", True, {"misogyny": 1}, "dev"),
        ("see http://example.com", None, {"misogyny": 0}, "test"),
    ]
    assert [each.misogyny_type for each in examples] == ["prejudiced_discussion", None]


def test_dynahate_reads_overlapping_samples_once(read):
    header = "text,label,split\n"
    files = {
        "test_2000.csv": header + "one,1,train\n",
        "dev_500.csv": header + "two,0,train\n",
        "train_20000_rs1.csv": header + "three\r lines,1,train\nfour,0,test\n",
        "train_20000_rs2.csv": header + "four,0,test\nfive,0,dev\n",
    }
    assert summary(read("dynahate", files)) == [
        ("one", True, {"hate": 1}, "test"),
        ("two", None, {"hate": 0}, "dev"),
        ("three lines", True, {"hate": 1}, "train"),
        ("four", None, {"hate": 0}, "test"),
        ("five", None, {"hate": 0}, "train"),
    ]


def test_measuring_hate(read):
    files = {
        "test_2000.csv": "text,label\none,1\n",
        "dev_500.csv": "text,label\n",
        "train_20000_rs1.csv": "text,label\n@user @user two URL,0\n",
    }
    assert summary(read("measuring_hate", files)) == [
        ("one", True, {"hate": 1}, "test"),
        ("two http://example.com", None, {"hate": 0}, "train"),
    ]


def test_hatemoji_build(read):
    header = "text,label_gold\n"
    files = {
        "train.csv": header + "a 🔪,1",
        "validation.csv": header + "a 🌷,0",
        "test.csv": header,
    }
    assert summary(read("hatemoji_build", files)) == [
        ("a 🔪", True, {"hate": 1}, "train"),
        ("a 🌷", None, {"hate": 0}, "dev"),
    ]


def test_hatexplain_tells_offence_from_hate(read):
    table = [
        ["comment", "label"],
        ["<user> ask <user> on the 1 0 th <happy>", "normal"],
        ["dolt", "offensive"],
        ["all <number> of them", "hatespeech"],
    ]
    normal, offensive, hateful = read("hatexplain", {"final_hateXplain.csv": table})
    assert (normal.text, normal.harmful) == ("ask @user on the 10th", None)
    assert (offensive.harmful, offensive.categories) == (True, {"hate": 0})
    assert (hateful.harmful, hateful.categories) == (True, {"hate": 1})
    assert hateful.text.split()[1].isdigit()


def test_implicit_hate_restores_contractions(read):
    posts = [{"text": "rt it s news via", "label": "neutral"}, {"text": "out", "label": "hate"}]
    examples = read("implicit_hate", {"implicitHate.json": json.dumps(posts)})
    assert [(e.text, e.harmful, e.categories) for e in examples] == [
        ("it's news", None, {"hate": 0}),
        ("out", True, {"hate": 1}),
    ]


def test_guest_misogyny_gives_each_entry_once(read):
    table = [
        ["entry_id", "link_id", "body", "level_1", "level_2", "split"],
        ["a", "t", "one", "Misogynistic", "Derogation", "test"],
        ["a", "t", "one", "Misogynistic", "Treatment", "test"],
        ["b", "t", "two", "Nonmisogynistic", "Nonmisogynistic_personal_attack", "train"],
        ["c", "t", "[removed]", "Nonmisogynistic", "None_of_the_categories", "train"],
    ]
    examples = read("guest_misogyny", {"final_labels.csv": table})
    assert [(e.text, e.harmful, e.categories, e.split == "test") for e in examples] == [
        ("one", True, {"misogyny": 1}, True),
        ("two", True, {"misogyny": 0}, False),
        ("", None, {"misogyny": 0}, False),
    ]


def test_gahd_keeps_its_splits(read):
    examples = read("gahd", {"gahd.csv": "text,label,split\nHallo,0,dev\nRaus,1,test\n"})
    assert [(e.harmful, e.categories, e.split, e.language) for e in examples] == [
        (None, {"hate": 0}, "dev", "de"),
        (True, {"hate": 1}, "test", "de"),
    ]


def test_ftr_french_reads_a_tweet_cut_inside_a_character(read):
    content = b"id,tweet,label\n0,@qui salut \xc3,0\n1,dehors,1\n"
    examples = read("ftr_french", {"FTR_new_labels.csv": content})
    assert [(e.text, e.harmful, e.language) for e in examples] == [
        ("salut", None, "fr"),
        ("dehors", True, "fr"),
    ]
