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
