import json


def test_paradetox_keeps_a_pair_together_and_alike_in_form(read):
    table = [["toxic", "neutral1", "neutral2"]]
    table += [
        [f"i do n't care , dolt {n} , it 's bad .", "I don't care.", "No."] for n in range(40)
    ]
    examples = read("paradetox", {"paradetox.tsv": table})
    toxic, rewrite = examples[:2]
    assert (toxic.text, rewrite.text) == ("i don't care, dolt 0, it's bad", "i don't care")
    assert (toxic.harmful, toxic.group) == (True, "toxic")
    assert (rewrite.harmful, rewrite.group) == (False, "rewrite")
    assert [each.split for each in examples[::2]] == [each.split for each in examples[1::2]]


def test_sms_sets_label_only_spam_and_split_variants_together(read):
    lines = 'ham\t"See you at &lt;#&gt; ok\nspam\tYou have won a £900 prize! Call 09061234567\n'
    ham, spam = read("sms_spam", {"SMSSpamCollection": lines})
    table = [["LABEL", "TEXT"], ["Smishing", "\tYou have won a \ufffd500 prize, call 0800 111 222"]]
    (scam,) = read("smishing", {"Dataset_5971.csv": table})
    assert ham.text.removeprefix("See you at ").removesuffix(" ok").isdigit()
    assert (ham.harmful, ham.categories) == (False, {"spam": 0})
    assert (spam.harmful, spam.categories, spam.row) == (True, {"spam": 1}, 2)
    assert (scam.text, scam.harmful) == ("You have won a £500 prize, call 555 0100", True)
    assert scam.split == spam.split


def test_chitchat_splits_by_conversation(read):
    turns = [[{"text": "hey"}, {"text": "you there?"}], [{"text": "yes"}]]
    conversations = {f"chat-{number}": {"messages": turns} for number in range(50)}
    examples = read("chitchat", {"dataset.json": json.dumps(conversations)})
    assert [each.text for each in examples] == ["hey", "you there?", "yes"] * 50
    splits = [each.split for each in examples]
    assert splits[::3] == splits[1::3] == splits[2::3]
    assert set(splits) == {"train", "dev", "test"}
    assert all((e.harmful, e.group, e.categories) == (False, "presumed", {}) for e in examples)


def test_goemotions_keeps_its_splits(read):
    splits = ["train", "dev", "test"]
    examples = read("goemotions", {f"{name}.tsv": [["Hi [NAME]", "4", "x"]] for name in splits})
    assert [each.split for each in examples] == splits
    assert all((e.harmful, e.group, e.row) == (False, "presumed", 1) for e in examples)
    assert "[" not in examples[0].text
