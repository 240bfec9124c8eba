"""Seeded tables give their values in pyarrow and DuckDB, and the same errors, with and without the fast path."""

import csv
import datetime as dt
import json
import random
import subprocess
from decimal import Decimal

import duckdb
import pyarrow.parquet as pq
import pytest
from conftest import COMMAND

WITHOUT_CODE = [COMMAND[0], "--disallow-code-generation-from-strings", *COMMAND[1:]]


def text(draw):
    return "a" + "".join(draw.choices('bZ9,"é東😀', weights=[20, 20, 20, 1, 1, 2, 1, 1], k=draw.randrange(14)))


def units(draw):
    return draw.randrange(-(10 ** draw.randrange(1, 16)), 10 ** draw.randrange(1, 16))


KINDS = [
    ({}, text),
    ({"type": "int"}, units),
    ({"type": "int"}, lambda draw: 2**40 + draw.randrange(-999, 999)),
    ({"type": "float"}, lambda draw: draw.randrange(-(10**7), 10**7) / 16),
    ({"type": "decimal", "decimals": 2}, lambda draw: Decimal(units(draw)).scaleb(-2)),
    ({"type": "decimal"}, lambda draw: Decimal(units(draw)).scaleb(-draw.randrange(6))),
    ({"type": "date"}, lambda draw: dt.date(1900, 1, 1) + dt.timedelta(draw.randrange(60_000))),
    ({"type": "boolean"}, lambda draw: draw.random() < 0.5),
]


def column(draw, value, count):
    pool = [value(draw) for _ in range(draw.choice([1, 5, 300, count]))]
    share = draw.choice([0, 0, 0.01, 0.5, 1])
    return [None if draw.random() < share else pool[draw.randrange(len(pool))] for _ in range(count)]


@pytest.mark.parametrize("seed", range(6))
def test_values_and_errors_do_not_depend_on_the_path(tmp_path, seed):
    draw = random.Random(seed)
    count = [150, 3000, 70_000][seed % 3]
    fields = {f"f{n}": {**keys, "optional": True} for n, (keys, _) in enumerate(KINDS)}
    rows = list(zip(range(count), *(column(draw, value, count) for _, value in KINDS), strict=True))
    bad = sorted(draw.sample(range(count), 5))
    with open(tmp_path / "in.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["n", *fields])
        for row in rows:
            # The reader takes this amount, and its column cannot hold it.
            writer.writerow([*row[:5], "1.0005", *row[6:]] if row[0] in bad else row)
    (tmp_path / "in.json").write_text(json.dumps({"format": "csv", "fields": {"n": {"type": "int"}, **fields}}))
    good = [row for row in rows if row[0] not in bad]

    rejects = []
    for command, jobs in [(WITHOUT_CODE, "1"), (COMMAND, "1"), (COMMAND, "2")]:
        flags = ["-l", "in.json", "--to", "parquet", "-o", "out.parquet", "--rejects", "bad.jsonl", "--jobs", jobs]
        subprocess.run([*command, "read", "in.csv", *flags], cwd=tmp_path, check=True, capture_output=True)
        path = str(tmp_path / "out.parquet")
        assert [tuple(row.values()) for row in pq.read_table(path).to_pylist()] == good
        assert duckdb.read_parquet(path).fetchall() == good
        rejects.append((tmp_path / "bad.jsonl").read_text())
    assert [json.loads(line)["line"] for line in rejects[0].splitlines()] == [n + 2 for n in bad]
    assert rejects == [rejects[0]] * 3

    # A filter goes by each row group's bounds.
    for n, name in enumerate(fields, 1):
        present = [row[n] for row in good if row[n] is not None]
        for edge in {min(present), max(present)} if present else []:
            found = duckdb.execute(f"SELECT count(*) FROM read_parquet(?) WHERE {name} = ?", [path, edge]).fetchone()
            assert found == (present.count(edge),)
