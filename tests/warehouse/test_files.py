"""Arrow and Parquet, as pyarrow and DuckDB read them."""

import datetime as dt
import json
import subprocess
from decimal import Decimal

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from conftest import COMMAND, LEDGER_ROWS, total

both = pytest.mark.parametrize("to", ["arrow", "parquet"])


def table_at(path):
    table = pq.read_table(path) if path.suffix == ".parquet" else pa.ipc.open_file(path).read_all()
    table.validate(full=True)
    return table


def duck(path):
    return duckdb.read_parquet(str(path)) if path.suffix == ".parquet" else duckdb.from_arrow(table_at(path))


@both
def test_the_ledger_keeps_its_types_and_its_last_digit(ledger, ledger_rows, tmp_path, to):
    path = tmp_path / f"ledger.{to}"
    ledger.run("--to", to, "-o", path)
    table = table_at(path)
    assert table.schema.types == [
        *[pa.int64(), pa.string(), pa.decimal128(18, 2), pa.decimal128(26, 4), pa.int64(), pa.float64()],
        *[pa.bool_(), pa.date32(), pa.time64("us"), pa.timestamp("us", "UTC")],
    ]
    assert table["name"].to_pylist() == [row["name"] for row in ledger_rows]
    assert table["rate"].to_pylist() == [row["rate"] for row in ledger_rows]
    assert [day and day.isoformat() for day in table["day"].to_pylist()] == [row["day"] for row in ledger_rows]
    assert table["clock"][0].as_py() == dt.time(23, 59, 59)
    assert table["stamp"][0].as_py() == dt.datetime(2024, 7, 1, 10, tzinfo=dt.timezone.utc)

    relation = duck(path)
    assert [str(kind) for kind in relation.types] == [
        *["BIGINT", "VARCHAR", "DECIMAL(18,2)", "DECIMAL(26,4)", "BIGINT", "DOUBLE", "BOOLEAN", "DATE", "TIME"],
        "TIMESTAMP WITH TIME ZONE",
    ]
    sums = tuple(total(row[name] for row in ledger_rows) for name in ("amount", "huge", "serial"))
    assert relation.aggregate("count(*), sum(amount), sum(huge), sum(serial)").fetchone() == (LEDGER_ROWS, *sums)
    # A filter goes by each row group's least and greatest value.
    assert len(relation.filter("huge < 0")) == sum(row["huge"][0] == "-" for row in ledger_rows)
    if to == "arrow":
        assert table.schema.field("name").metadata == {b"description": b"Who pays"}
        assert pa.ipc.open_file(path).num_record_batches > 1
    else:
        metadata = pq.read_metadata(path)
        assert json.loads(metadata.metadata[b"descriptions"]) == {"name": "Who pays"}
        assert (metadata.num_row_groups > 1, metadata.row_group(0).column(0).compression) == (True, "SNAPPY")


def test_each_row_group_gives_its_least_and_greatest(ledger, tmp_path):
    ledger.run("--to", "parquet", "-o", tmp_path / "ledger.parquet")
    file = pq.ParquetFile(tmp_path / "ledger.parquet")
    for group in range(file.num_row_groups):
        for name in ("id", "amount", "huge", "serial", "rate", "day", "clock", "stamp"):
            values = file.read_row_group(group, [name])[name].to_pylist()
            present = [value for value in values if value is not None]
            found = file.metadata.row_group(group).column(file.schema.names.index(name)).statistics
            assert (found.min, found.max, found.null_count) == (min(present), max(present), values.count(None))


@both
def test_entries_join_their_batches(payroll, tmp_path, to):
    payroll.run("--to", to, "-o", tmp_path)
    entries, controls = (duck(tmp_path / f"{name}.{to}") for name in ("entry", "batchControl"))
    assert str(entries.select("amount").types[0]) == "DECIMAL(10,2)"
    assert entries.select("_line").fetchall() == [(3,), (4,), (5,)]
    joined = entries.join(controls.select("_batch, totalCredit"), "_batch")
    ours = total(row["record"]["amount"] for row in payroll.rows() if row["type"] == "entry")
    assert joined.aggregate("sum(amount), max(totalCredit)").fetchone() == (ours, ours)


@both
def test_a_copybook_keeps_its_groups_and_tables(accounts, tmp_path, to):
    path = tmp_path / f"accounts.{to}"
    accounts.run("--to", to, "-o", path)
    rows = accounts.rows()
    assert table_at(path).to_pylist() == [{**row, "BALANCE": Decimal(row["BALANCE"])} for row in rows]
    assert [str(kind) for kind in duck(path).select("BALANCE, CARD").types] == [
        "DECIMAL(11,2)",
        "STRUCT(LAST_DIGITS VARCHAR, CARD_LIMIT BIGINT)[]",
    ]
    assert duck(path).sum("BALANCE").fetchone() == (total(row["BALANCE"] for row in rows),)


def test_the_stream_of_a_failed_run_does_not_look_whole(ledger):
    data = ledger.path.read_bytes() + b"bad\n"
    done = subprocess.run([*COMMAND, "read", "-", *ledger.flags, "--to=arrow"], input=data, capture_output=True)
    assert (done.returncode, len(done.stdout) > 1_000_000) == (1, True)
    with pytest.raises((pa.ArrowInvalid, OSError)):
        pa.ipc.open_stream(done.stdout).read_all()
