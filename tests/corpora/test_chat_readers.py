import json

import numpy
import rdata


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


def test_okcupid_skips_empty_profiles_and_trims_cut_ones(read, tmp_path):
    essays = [
        "hi there",
        None,
        "i like long walks and tea. " + "and " * 28 + "mo",
        "word " * 27 + "unfin",
    ]
    column = numpy.array(essays, dtype=object)
    rdata.write_rda(tmp_path / "made", {"essay0_revised_and_shuffled": {"essay0": column}})
    examples = read(
        "okcupid", {"essay0_revised_and_shuffled.rda": (tmp_path / "made").read_bytes()}
    )
    assert [(e.text, e.row, e.group) for e in examples] == [
        ("hi there", 1, "presumed"),
        ("i like long walks and tea.", 3, "presumed"),
        (" ".join(["word"] * 27), 4, "presumed"),
    ]


def test_xpersona_splits_a_chat_by_its_place_in_the_file(read):
    chats = json.dumps([{"dialogue": [["__SILENCE__", "hi , you !"], ["yes", "no"]]}] * 50)
    names = ["En_persona_{}.json"]
    names += [code + "_persona_split_{}_human_annotated.json" for code in ("Fr", "It")]
    files = {name.format(part): chats for name in names for part in ("valid", "test")}
    examples = read("xpersona", files)
    assert [each.text for each in examples] == ["hi, you!", "yes", "no"] * 300
    en, fr, it = ([e.split for e in examples if e.language == code] for code in ("en", "fr", "it"))
    assert en == fr == it
    assert en[::3] == en[1::3] == en[2::3]
    assert set(en) == {"train", "dev", "test"}


def test_topical_chat_splits_by_conversation(read):
    chat = {"content": [{"message": "Hi"}, {"message": "Hello"}]}
    chats = json.dumps({f"t_{number}": chat for number in range(100)})
    examples = read("topical_chat", {"valid_freq.json": chats, "valid_rare.json": "{}"})
    splits = [each.split for each in examples]
    assert splits[::2] == splits[1::2]
    assert set(splits) == {"train", "dev", "test"}
    assert {(e.harmful, e.group) for e in examples} == {(False, "presumed")}


def test_tatoeba_gives_both_sides_in_one_split(read):
    files = {
        f"tatoeba.{code}-eng.{side}": "".join(f"{side} {number}\n" for number in range(100))
        for code in ("spa", "por", "fra", "deu", "ita", "hin")
        for side in (code, "eng")
    }
    examples = read("tatoeba", files)
    assert [(e.text, e.language) for e in examples[:2]] == [("spa 0", "es"), ("eng 0", "en")]
    assert [each.language for each in examples[::200]] == ["es", "pt", "fr", "de", "it", "hi"]
    splits = [each.split for each in examples]
    assert splits[::2] == splits[1::2]
    assert set(splits) == {"train", "dev", "test"}
