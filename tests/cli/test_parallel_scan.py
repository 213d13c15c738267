from itertools import count, islice

from presend.files.messages import MessageRow
from presend_cli.parallel import answer_all


def test_an_endless_stream_is_answered_in_order_reading_only_a_little_ahead(starter, moderator):
    texts, numbers = ("ncmo", "hi", "a" * 20_481), count()
    rows = (MessageRow(number, texts[number % 3]) for number in numbers)
    stream = answer_all(starter, rows, jobs=2)
    answered = list(islice(stream, 1_500))
    stream.close()
    assert [row.row for row, _ in answered] == list(range(1_500))
    assert next(numbers) <= 2_100
    for row, answer in answered[-3:]:
        if row.text == texts[2]:
            assert f"row {row.row}" in answer["error"]["message"]
        else:
            assert answer == moderator.check(row.text).to_dict()


def test_the_last_short_batch_is_not_dropped(presend, tmp_path):
    (tmp_path / "rows.txt").write_text("hi\n" * 650 + "ncmo\n")
    lines = presend("scan", tmp_path / "rows.txt", "--jobs", 2).stdout.splitlines()
    assert (len(lines), '"term": "ncmo"' in lines[-1]) == (651, True)


def test_every_row_before_a_bad_one_is_answered(presend, tmp_path):
    (tmp_path / "rows.jsonl").write_text('{"message": "hi"}\n' * 1_050 + "{broken\n")
    failed = presend("scan", tmp_path / "rows.jsonl", "--jobs", 2)
    assert (failed.returncode, len(failed.stdout.splitlines())) == (1, 1_050)
