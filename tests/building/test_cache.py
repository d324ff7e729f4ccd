import datetime
import json

import numpy as np
import pytest

from rainatlas.building.cache import Blob, Cache, Output, decode, encode, key_of
from rainatlas.config import Config
from rainatlas.errors import Problem
from rainatlas.station import Record, Station
from rainatlas.wording import Markdown, Message

KEY = f"draw-{'0' * 64}"


def test_values_come_back_as_they_were():
    problem = Problem("note", Message("k", {"day": datetime.date(1921, 12, 1), "n": (1, [2.5])}))
    value = [problem, {1: b"\n\0"}, frozenset("ab"), Config(title="é", return_periods=(7,)), None]
    assert decode(encode(value)) == value
    assert type(decode(encode(Markdown("*a*")))) is Markdown


def test_a_record_keeps_every_bit():
    times = np.array(["1786-01-01", "1949-12-31"], "datetime64[D]")
    record = Record("daily", np.array([0.1 + 0.2, 1e-300]), times)
    back = decode(encode(Station("a", "A", (record,)))).records[0]
    assert back.values.tobytes() == record.values.tobytes()
    assert (back.times.dtype, back.times.tolist()) == (times.dtype, times.tolist())


@pytest.mark.parametrize(
    "tree",
    [
        ["object", "subprocess", "Popen", {"args": "true"}],
        ["object", "rainatlas.building.paths", "Path", {}],
        ["object", "rainatlas.building.cache.store", "Cache", {"folder": "."}],
        ["object", "rainatlas.__main__", "main", {}],
        ["array", "|O", [1], ["bytes", 0, 8]],
    ],
)
def test_decoding_builds_nothing_but_plain_values(tree):
    with pytest.raises(ValueError, match=r"cache|OBJECT"):
        decode(json.dumps(tree).encode() + b"\n" + bytes(8))


def test_keys_tell_arguments_apart():
    arguments = [("ab", "c"), ("a", "bc"), (b"ab", "c"), (Config(),), (Config(seed=1),), (None,)]
    assert len({key_of(*each) for each in arguments}) == len(arguments)


def filled(folder, path="a.svg"):
    cache = Cache(folder)
    cache.put(KEY, Output({path: cache.add(b"picture")}, {}, ()))
    return cache


@pytest.mark.parametrize("part", ["blobs", "entries"])
@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b.upper()])
def test_a_damaged_entry_is_a_miss_and_can_be_stored_again(tmp_path, part, damage):
    filled(tmp_path)
    assert Cache(tmp_path).get(KEY)
    (file,) = (tmp_path / part).iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert Cache(tmp_path).get(KEY) is None
    filled(tmp_path)
    assert Cache(tmp_path).get(KEY)


def test_an_entry_that_names_a_file_outside_is_a_miss(tmp_path):
    filled(tmp_path, "../a.svg")
    assert Cache(tmp_path).get(KEY) is None
    Cache(tmp_path).put(KEY, Output({"a.svg": Blob("../.gitignore")}, {}, ()))
    assert Cache(tmp_path).get(KEY) is None


def test_pruning_drops_what_was_not_used_unless_it_is_spared(tmp_path):
    filled(tmp_path)
    Cache(tmp_path).prune(spared={"draw"})
    assert Cache(tmp_path).get(KEY)
    Cache(tmp_path).prune()
    assert [*(tmp_path / "blobs").iterdir(), *(tmp_path / "entries").iterdir()] == []
