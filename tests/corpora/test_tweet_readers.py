from presend_training.corpora.row import no_abuse


def test_told_br_needs_two_votes_for_one_category(read):
    table = [
        ["text", "homophobia", "obscene", "insult", "racism", "misogyny", "xenophobia"],
        ["rt @user bom dia", 0, 0, 0, 0, 0, 0],
        ["um", 0, 1, 0, 0, 0, 0],
        ["dois", 0, 1, 1, 0, 0, 0],
        ["três", 0, 0, 3, 2, 0, 1],
    ]
    examples = read("told_br", {"ToLD-BR.csv": table})
    votes = [(e.harmful, e.agreement) for e in examples]
    assert votes == [(False, 0), (False, 1 / 3), (None, None), (True, 1)]
    assert (examples[0].text, examples[0].language) == ("bom dia", "pt")
    assert examples[3].categories == {"profanity": 0, "insult": 1, "misogyny": 0, "hate": 2 / 3}


def test_germeval_reads_unpaired_quotes_as_text(read):
    lines = '"Guten |LBR| Tag\tOTHER\tOTHER\n@wer Depp\tOFFENSE\tINSULT\nPack\tOFFENSE\tABUSE\n'
    examples = read("germeval2018", {"germeval2018.training.txt": lines})
    assert [(e.text, e.harmful, e.categories, e.language) for e in examples] == [
        ("Guten Tag", False, no_abuse(), "de"),
        ("Depp", True, {"insult": 1}, "de"),
        ("Pack", True, {}, "de"),
    ]


def test_uli_counts_only_the_votes_that_were_cast(read):
    header = "text,key,a1,a2,a3\n"
    files = {
        "train_en_l3.csv": header + "<handle replaced>ask<handle replaced>now,q,,0.0,NL\n",
        "test_en_l3.csv": header + "dolt,q,1.0,1.0,0.0\n",
        "train_hi_l3.csv": header + "अच्छा,q,1.0,0.0,\n",
        "test_hi_l3.csv": header + "cut short\n",
    }
    examples = read("uli", files)
    assert [(e.text, e.harmful, e.agreement, e.language) for e in examples] == [
        ("ask @user now", False, None, "en"),
        ("dolt", True, 2 / 3, "en"),
        ("अच्छा", None, 0.5, "hi"),
    ]
    assert [each.split == "test" for each in examples] == [False, True, False]


def test_roman_urdu_labels_are_reversed(read):
    files = {
        "task_1_train.tsv": "rt : pagal\t0\r\n",
        "task_1_validation.tsv": "shukriya\t1\n",
        "task_1_test.tsv": "acha\t1\n",
    }
    assert [(e.text, e.harmful, e.split, e.language) for e in read("roman_urdu", files)] == [
        ("pagal", True, "train", "hi"),
        ("shukriya", False, "dev", "hi"),
        ("acha", False, "test", "hi"),
    ]
