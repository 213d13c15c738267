import json

import pyarrow
import pyarrow.parquet

from presend_training.corpora.row import no_abuse


def test_jigsaw_more_reads_each_mirror(read, tmp_path):
    six = {"comment_text": "you dolt", "toxic": 0, "severe_toxic": 0, "obscene": 0, "threat": 0}
    six |= {"insult": 1, "identity_hate": 0}
    pyarrow.parquet.write_table(pyarrow.Table.from_pylist([six]), tmp_path / "six")
    files = {
        "identities_toxicity_nonfuzzed_testset.csv": "comment,toxic\nI amNEWLINE_TOKENgay,False\n",
        "six_labels_subsample.csv": [six.keys(), six.values()],
        "six_labels_validation.parquet": (tmp_path / "six").read_bytes(),
        "text_comment_1.csv": "comment_text,labels\nget lost,1\n",
        "text_comment_2.csv": "comment_text,labels\nThanks (talk),0\n",
        "no_header_test.csv": [["== Fools ==", 1], ["= = tokenised = = row", 0]],
    }
    insult = {"profanity": 0, "insult": 1, "threat": 0, "hate": 0}
    assert [(e.text, e.harmful, e.categories, e.group) for e in read("jigsaw_more", files)] == [
        ("I am gay", False, no_abuse(), "identities"),
        ("you dolt", True, insult, ""),
        ("you dolt", True, insult, ""),
        ("get lost", True, {}, ""),
        ("Thanks", False, no_abuse(), ""),
        ("Fools", True, {}, ""),
    ]


def test_jigsaw_multilingual_joins_labels_by_id(read):
    files = {
        "validation.csv": "id,comment_text,lang,toxic\n0,Hola 17:48 13 mar 2008 (UTC),es,0\n",
        "test.csv": "id,content,lang\n0,aptal,tr\n1,привет,ru\n2,Oi (discussão),pt\n",
        "test_labels.csv": "id,toxic\n2,0\n1,0\n0,1\n",
    }
    assert [(e.text, e.harmful, e.language) for e in read("jigsaw_multilingual", files)] == [
        ("Hola", False, "es"),
        ("aptal", True, "und"),
        ("привет", False, "und"),
        ("Oi", False, "pt"),
    ]


def test_civil_comments_has_a_file_of_only_toxic_rows(read):
    files = {
        "mixed_test.csv": "example,label\nwell said,not toxic\n",
        "mixed_seed.csv": "example,label\nfool,toxic\n",
        "test_toxic.csv": "comment_text\ndolt\n",
    }
    labels = [(e.harmful, e.categories) for e in read("civil_comments", files)]
    assert labels == [(False, no_abuse()), (True, {}), (True, {})]


def test_toxichat_skips_the_bots_and_keeps_a_thread_together(read):
    def thread(number):
        turns = [
            {"text": f" Title: **Day** [{number}](http://a.test) ", "offense_label": "Safe"},
            {"text": "dolt", "offense_label": "Offensive"},
        ]
        bot = {"text": "beep", "offense_label": "Safe"}
        return json.dumps({"reddit_thread": turns, "final_gpt3_response": bot})

    files = {"train.jsonl": "\n".join(map(thread, range(100))), "dev.jsonl": thread(100)}
    examples = read("toxichat", files)
    assert [(e.text, e.harmful) for e in examples[:2]] == [("Day 0", False), ("dolt", True)]
    splits = [each.split for each in examples]
    assert splits[::2] == splits[1::2]
    assert (set(splits[:200]), splits[200:]) == ({"train", "dev"}, ["test", "test"])
