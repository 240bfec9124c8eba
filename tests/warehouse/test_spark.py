"""The Spark source, on a cluster of two worker processes on loopback."""

import datetime as dt
import gzip
import json
import os
import shlex
import sys

import pytest
from conftest import COMMAND, LEDGER_ROWS, manual_blocks, total
from flatrec_source import FlatrecSource
from pyspark.sql import SparkSession, functions

# The first task of a later range hands over some of its rows, and then fails.
FAILS_ONCE = """
case "$*" in *--range=[1-9]*) if mkdir "$MARK" 2>/dev/null; then "$@" | head -c 100000; exit 9; fi;; esac
exec "$@"
"""


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="127.0.0.1")
    session = (
        SparkSession.builder.master("local-cluster[2,1,1536]")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.warehouse.dir", str(tmp_path_factory.mktemp("warehouse")))
        .config("spark.sql.shuffle.partitions", "2")
        .getOrCreate()
    )
    session.dataSource.register(FlatrecSource)
    yield session
    session.stop()


def reader(spark, sample, **options):
    options = {"layout": sample.flags[1], "command": shlex.join(COMMAND), "partitionBytes": 2_000_000, **options}
    return spark.read.format("flatrec").options(**options)


def figures(frame):
    return tuple(frame.agg(functions.count("*"), functions.sum("amount"), functions.sum("huge")).first())


def expected(rows):
    return len(rows), total(row["amount"] for row in rows), total(row["huge"] for row in rows)


def test_ranges_give_the_sums_of_one_read(spark, ledger, ledger_rows):
    frame = reader(spark, ledger).load(str(ledger.path))
    assert frame.rdd.getNumPartitions() == -(-ledger.path.stat().st_size // 2_000_000) > 2
    assert figures(frame) == expected(ledger_rows)
    assert (dict(frame.dtypes)["amount"], dict(frame.dtypes)["stamp"]) == ("decimal(18,2)", "timestamp")
    assert frame.where("id = 0").select("day", "clock").first() == (dt.date(2024, 1, 1), "23:59:59.000000")
    assert spark.sparkContext._jsc.sc().getExecutorMemoryStatus().size() == 3  # the driver and two workers


def test_a_task_that_fails_once_is_retried(spark, ledger, ledger_rows, tmp_path):
    command = shlex.join(["env", f"MARK={tmp_path}/failed", "sh", "-c", FAILS_ONCE, "sh", *COMMAND])
    assert figures(reader(spark, ledger, command=command).load(str(ledger.path))) == expected(ledger_rows)
    assert (tmp_path / "failed").exists()


def test_a_file_that_cannot_be_split_is_one_partition(spark, ledger, ledger_rows, payroll, tmp_path):
    for name in ("a.txt.gz", "b.txt.gz"):
        (tmp_path / name).write_bytes(gzip.compress(ledger.path.read_bytes(), 1))
    (tmp_path / "_SUCCESS").write_text("no record")
    frame = reader(spark, ledger, partitionBytes=1000).load(str(tmp_path))
    assert (frame.rdd.getNumPartitions(), figures(frame)) == (2, expected(ledger_rows * 2))
    entries = reader(spark, payroll, partitionBytes=100, type="entry").load(str(payroll.path))
    assert [tuple(row) for row in entries.select("_line", "_batch").collect()] == [(3, 1), (4, 1), (5, 1)]


def test_a_copybook_gives_arrays_of_structs(spark, accounts):
    frame = reader(spark, accounts, encoding="cp037", partitionBytes=50).load(str(accounts.path))
    assert [row.asDict(True)["CARD"] for row in frame.collect()] == [row["CARD"] for row in accounts.rows()]


def test_a_bad_record_fails_its_task_or_is_set_aside(spark, ledger, tmp_path):
    data = ledger.path.read_bytes()
    offset = data.index(b"\n", 5_000_000) + 1
    path = tmp_path / "bad.txt"
    path.write_bytes(data[:offset] + b"x" + data[offset + 1 :])
    with pytest.raises(Exception, match=rf"bad\.txt: .*\(byte {offset}\b"):
        reader(spark, ledger).load(str(path)).count()
    assert reader(spark, ledger, rejects=str(tmp_path / "rejects")).load(str(path)).count() == LEDGER_ROWS - 1
    [reject] = [json.loads(file.read_text()) for file in (tmp_path / "rejects").iterdir()]
    assert (reject["file"], reject["byteOffset"], reject["field"]) == (str(path), offset, "id")


def test_the_example_of_the_manual_runs(spark, ledger):
    (code,) = manual_blocks("python")
    code = code.replace("ledger.json", ledger.flags[1]).replace("/data/ledgers", str(ledger.path))
    code = code.replace(".load(", f".option('command', {shlex.join(COMMAND)!r}).load(")
    names = {"spark": spark}
    exec(code, names)
    assert names["frame"].count() == LEDGER_ROWS
