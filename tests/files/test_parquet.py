import gzip
import hashlib

import pyarrow as pa
import pytest
from pyarrow import parquet

from presend.errors import InputFileError
from presend.files.labelled import read_labelled
from presend.files.messages import MessageRow, read_messages


@pytest.fixture
def save_parquet(tmp_path):
    def write(columns, **options):
        parquet.write_table(pa.table(columns), tmp_path / "f.parquet", **options)
        return tmp_path / "f.parquet"

    return write


def test_rows_keep_their_place_and_ids(save, save_parquet):
    sent = pa.array([1, None], pa.timestamp("ns"))
    path = save_parquet(
        {"id": [2**62, 2], "sent_at": sent, "image": [b"\xff", b""], "text": ["007", None]},
        row_group_size=1,
    )
    expected = [
        MessageRow(1, "007", {"id": 2**62, "sent_at": "1970-01-01 00:00:00.000000001"}),
        MessageRow(2, "", {"id": 2, "sent_at": None}),
    ]
    assert list(read_messages(path)) == expected
    assert list(read_messages(save("part-0", gzip.compress(path.read_bytes())))) == expected


@pytest.mark.parametrize(
    ("values", "column"),
    [
        (pa.array(["é"]).dictionary_encode(), "a"),
        (["é".encode()], "a"),
        ([{"b": {"c": "é"}}], "a.b.c"),
        (pa.array([(1, "é")], pa.struct({"at": pa.timestamp("ns"), "b": pa.string()})), "a.b"),
        ([["x", "é"]], "a.1"),
        (pa.array([[("b", "é")]], pa.map_(pa.string(), pa.string())), "a.b"),
    ],
    ids=["dictionary", "binary", "struct", "beside nanoseconds", "list", "map"],
)
def test_text_of_each_type(save_parquet, values, column):
    assert [row.text for row in read_messages(save_parquet({"a": values}), column)] == ["é"]


@pytest.mark.parametrize("labels", [[0, 1, None], [False, True, None], [0.0, 1.0, float("nan")]])
def test_labels_of_each_type(save_parquet, labels):
    path = save_parquet({"text": ["a", "b", "c"], "label": labels})
    examples = read_labelled(path, skip="unlabelled").examples
    assert [example.harmful for example in examples] == [False, True]


def test_faults_are_named(save, save_parquet):
    with pytest.raises(InputFileError, match=r"row 2: 'text' .* UTF-8"):
        list(read_messages(save_parquet({"text": [b"a", b"\xff"]})))
    with pytest.raises(InputFileError, match="has no messages"):
        list(read_messages(save_parquet({"text": pa.array([], pa.string())})))
    with pytest.raises(InputFileError, match="Parquet file is damaged"):
        list(read_messages(save("cut", save_parquet({"text": ["a"]}).read_bytes()[:-9])))


def test_memory_does_not_grow_with_the_file(save_parquet):
    texts = [hashlib.shake_128(b"%d" % number).hexdigest(500) for number in range(40_000)]
    path = save_parquet({"text": texts})
    before = pa.total_allocated_bytes()
    peak = max(pa.total_allocated_bytes() for _ in read_messages(path))
    assert peak - before < path.stat().st_size / 4
