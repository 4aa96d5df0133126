"""YAML as people and their editors save it."""

from datetime import date

import pytest
import yaml

from h2lib import InputError
from h2lib.scenario.yaml_file import parse_yaml, read_yaml


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_ending(tmp_path, encoding, ending):
    (path := tmp_path / "s.yaml").write_bytes(
        ending.join(["name: Tromsø €", "time:", "  days: 3", ""]).encode(encoding)
    )
    assert read_yaml(path) == {"name": "Tromsø €", "time": {"days": 3}}


@pytest.mark.parametrize(
    "content", [b"a: 1\nname: " + "加氢站项目".encode("gbk"), b"a: 1\nname: " + "é ü ö ".encode() + b"\xe9"]
)
def test_a_name_is_refused_rather_than_garbled(tmp_path, content):
    (path := tmp_path / "s.yaml").write_bytes(content)
    with pytest.raises(InputError, match=r"line 2.*UTF-8"):
        read_yaml(path)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e3", 1000.0),
        ("-.5", -0.5),
        ("1_000", 1000),
        ("07:00", "07:00"),
        ("17:30", "17:30"),
        ("NO", "NO"),
        ("no", "no"),
        ("010", "010"),
        ("True", True),
        ("", None),
        ("2024-02-29", date(2024, 2, 29)),
        (r"C:\temp\new.csv", r"C:\temp\new.csv"),
        (r'"C:\temp\new.csv"', r"C:\temp\new.csv"),
        (r'"C:\Users\O' + "'" + r'Neil\a.csv"', r"C:\Users\O'Neil\a.csv"),
        (r'"C:\\temp\\new.csv"', r"C:\temp\new.csv"),
        (r'"\\server\share\a.csv"', r"\\server\share\a.csv"),
        (r'"data\taux.csv"', r"data\taux.csv"),
    ],
)
def test_a_value_means_what_it_looks_like(text, value):
    key = "file" if isinstance(value, str) else "size"
    for found in (parse_yaml(f"{key}: {text}", "s.yaml")[key], parse_yaml(text, "--set")):
        assert (found, type(found)) == (value, type(value))


def test_what_pyyaml_writes_reads_back():
    data = {"name": 'a "b"\n\tç', "file": "C:\\é\\new.csv", "zone": "NO", "opens": "07:00", "tiny": 1e-9, "code": "1"}
    for unicode in (True, False):
        assert parse_yaml(yaml.safe_dump(data, allow_unicode=unicode), "s.yaml") == data


def test_what_word_processors_and_web_pages_add_is_undone():
    assert parse_yaml("name: “Leeds”\ntime:\n\xa0\xa0days:\t5\t# tabs", "s.yaml") == {
        "name": "Leeds",
        "time": {"days": 5},
    }


def test_anchors_and_merges_work():
    assert parse_yaml("a: &bank {kg: 1, bar: 2}\nb: {<<: *bank, kg: 3}", "s.yaml")["b"] == {"kg": 3, "bar": 2}


def laughs(entry):
    return "a0: &a0 {k: 1}\n" + "".join(
        f"a{n}: &a{n} {entry.replace('X', ', '.join([f'*a{n - 1}'] * 9))}\n" for n in range(1, 12)
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wind:\n  rated_kw: 1\n  rated_kw: 2", "line 3: the key 'rated_kw' is repeated from line 2"),
        ("a: 1\nb: [1, 2\nc: 3", "line 3: not valid YAML.*from line 2"),
        ("a:\n\tb: 1", "line 2.*spaces, not tabs"),
        ("a: 1\nstart: 2023-02-29", "line 2: '2023-02-29' is not a valid date"),
        ("a: !!python/object/apply:os.getcwd []", "tag"),
        ("a: !!int x", "line 1: 'x' is not a valid"),
        ("a: 1\n---\nb: 2", "line 2"),
        ("a: 1\nb: \x07", "line 2: a control character"),
        ("{a: 1}: 2", "a key must be a name"),
        ("a: &a [*a]", "its own section"),
        (laughs("[X]"), "expands"),
        (laughs("{<<: [X]}"), "expands"),
        ("[" * 100_000, "nested"),
        ("- " * 5000 + "1", "nested"),
        ("a0: &a0 [1]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}]\n" for n in range(1, 99)), "nested"),
        ("#" * 300_000, "limit of 250 kB"),
    ],
    ids=lambda value: value[:25],
)
def test_bad_yaml_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=f"s.yaml.*{message}"):
        parse_yaml(text, "s.yaml")


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="Check the path"):
        read_yaml(tmp_path / "absent.yaml")
