"""The generated CREATE TABLE, with `read --to csv`, in PostgreSQL, SQLite and DuckDB."""

import csv
import io
import json
import os
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

import duckdb
import pyarrow
import pyarrow.feather
import pyarrow.parquet
import pytest
from conftest import COMMAND, LEDGER_ROWS, ROOT, Sample, manual_blocks, total


@pytest.fixture(scope="module")
def psql():
    """A server of its own, on a socket in a temporary folder."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    # PostgreSQL refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *args, data=b""):
            done = subprocess.run([programs / program, *args], input=data, user=user, cwd=folder, capture_output=True)
            assert done.returncode == 0, done.stderr
            return done.stdout.decode().strip()

        run("initdb", "-D", "data", "-E", "UTF8", "--no-locale", "-U", "test")
        run("pg_ctl", "-D", "data", "-l", "log", "-w", "-o", f"-k {folder} -h ''", "start")
        try:
            yield lambda sql, data=b"": run(
                "psql", "-XAt", "-h", folder, "-U", "test", "postgres", "-c", sql, data=data
            )
        finally:
            run("pg_ctl", "-D", "data", "-m", "immediate", "stop")


def create_table(sample, name, *more):
    command = [*COMMAND, "layout", *sample.flags[1:], "--to=sql", f"--name={name}", *more]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def into_sqlite(sample, *more):
    database = sqlite3.connect(":memory:")
    database.execute(create_table(sample, "t", *more))
    header, *rows = csv.reader(io.StringIO(sample.run("--to=csv").decode(), newline=""))
    database.executemany(f"INSERT INTO t VALUES ({','.join('?' * len(header))})", rows)
    return database


@pytest.mark.parametrize("dialect", [[], ["--dialect=postgresql"]])
def test_postgresql_sums_the_ledger(psql, ledger, ledger_rows, dialect):
    psql(f"DROP TABLE IF EXISTS t; {create_table(ledger, 't', *dialect)}")
    psql("COPY t FROM STDIN (FORMAT csv, HEADER match)", ledger.run("--to=csv"))
    found = psql("SELECT count(*), count(day), sum(amount), sum(huge), extract(epoch FROM min(stamp)) FROM t")
    sums = [total(row[name] for row in ledger_rows) for name in ("amount", "huge")]
    days = sum(row["day"] is not None for row in ledger_rows)
    assert [Decimal(text) for text in found.split("|")] == [LEDGER_ROWS, days, *sums, 1719828000]


def test_sqlite_keeps_every_digit(ledger, ledger_rows):
    found = into_sqlite(ledger, "--dialect=sqlite").execute("SELECT id, huge, serial FROM t").fetchall()
    assert found == [(row["id"], row["huge"], row["serial"]) for row in ledger_rows]


def test_the_default_runs_in_all_three(psql, payroll, accounts, tmp_path):
    names = ['a"; DROP TABLE t; --', "select", "SELECT", "é" * 40 + "1", "é" * 40 + "2"]
    fields = {name: {"width": 1, "description": "one\n); DROP TABLE t;"} for name in names}
    (tmp_path / "odd.json").write_text(json.dumps({"format": "fixed", "fields": fields}))
    (tmp_path / "odd.txt").write_text("abcde\n")
    odd = Sample(tmp_path / "odd.txt", ["--layout", str(tmp_path / "odd.json")])
    for sample in (payroll, accounts, odd):
        count, sql = len(sample.rows()), create_table(sample, "t")
        sample.run("--to=csv", "-o", tmp_path / "t.csv")
        psql(f"DROP TABLE IF EXISTS t; {sql}")
        assert psql("COPY t FROM STDIN (FORMAT csv, HEADER)", (tmp_path / "t.csv").read_bytes()) == f"COPY {count}"
        assert into_sqlite(sample).execute("SELECT count(*) FROM t").fetchone() == (count,)
        assert duckdb.connect().execute(sql).execute(f"COPY t FROM '{tmp_path}/t.csv' (HEADER)").fetchone() == (count,)


def sample_of(folder, layout, text):
    (folder / "layout.json").write_text(json.dumps(layout))
    (folder / "data.txt").write_text(text)
    return Sample(folder / "data.txt", ["--layout", str(folder / "layout.json")])


def through_postgresql(psql, sample, first, *more):
    """Loads it as the manual shows, and gives the table's rows."""
    psql(f"DROP TABLE IF EXISTS t; {create_table(sample, 't', *more)}")
    psql(f"COPY t FROM STDIN (FORMAT csv, HEADER, FORCE_NULL ({first}))", sample.run("--to=csv", "--keep-formulas"))
    return json.loads(psql("SELECT json_agg(t) FROM t"))


@pytest.mark.parametrize("names", [["a"], ["a", "b"]])
@pytest.mark.parametrize(("kind", "value"), [("int", "        12"), ("date", "2024-03-31")])
def test_a_row_of_nulls_loads(psql, tmp_path, names, kind, value):
    fields = {name: {"width": 10, "type": kind, "nulls": ["NA"]} for name in names}
    text = "".join(f"{cell:10}" * len(names) + "\n" for cell in (value, "NA", value))
    sample = sample_of(tmp_path, {"format": "fixed", "fields": fields}, text)
    rows = through_postgresql(psql, sample, "a")
    assert rows == sample.rows()
    assert rows[1] == dict.fromkeys(names)


def test_the_names_of_system_columns_load(psql, tmp_path):
    names = ["xmin", "xmin_2", "XMAX", "tableoid", "cmin", "cmax", "ctid"]
    sample = sample_of(tmp_path, {"format": "fixed", "fields": {name: {"width": 1} for name in names}}, "abcdefg\n")
    columns = ["xmin_3", "xmin_2", "XMAX", "tableoid_2", "cmin_2", "cmax_2", "ctid_2"]
    assert through_postgresql(psql, sample, "xmin_3") == [dict(zip(columns, "abcdefg", strict=True))]
    assert '"xmin" ' in create_table(sample, "t", "--dialect=duckdb")


@pytest.mark.parametrize(
    ("layout", "value"),
    [
        ({"format": "fixed", "fields": {"n": {"width": 20, "type": "bigint"}}}, 2**64 - 1),
        ({"format": "fixed", "fields": {"n": {"width": 19, "type": "bigint"}}}, 10**19 - 1),
        ({"format": "csv", "header": False, "fields": {"n": {"type": "bigint"}}}, -(10**30) - 1),
    ],
)
def test_a_bigint_of_over_64_bits_loads(psql, tmp_path, layout, value):
    sample = sample_of(tmp_path, layout, f"{value}\n")
    assert through_postgresql(psql, sample, "n") == [{"n": value}]
    assert into_sqlite(sample, "--dialect=sqlite").execute("SELECT n FROM t").fetchall() == [(str(value),)]
    sample.run("--to=csv", "-o", tmp_path / "t.csv")
    database = duckdb.connect().execute(create_table(sample, "t")).execute(f"COPY t FROM '{tmp_path}/t.csv' (HEADER)")
    assert database.execute("SELECT n FROM t").fetchall() == [(value,)]


def test_postgresql_takes_more_than_38_digits(psql, tmp_path):
    sample = sample_of(tmp_path, {"format": "fixed", "fields": {"n": {"width": 45, "type": "bigint"}}}, "7" * 45)
    assert through_postgresql(psql, sample, "n", "--dialect=postgresql") == [{"n": int("7" * 45)}]
    assert "refuses more than 38 digits" in create_table(sample, "t")


def test_the_rows_after_an_end_mark_load(psql, tmp_path):
    sample = sample_of(tmp_path, {"format": "fixed", "fields": {"a": {"width": 2}}}, "x\n\\.\ny\n")
    assert through_postgresql(psql, sample, "a") == [{"a": "x"}, {"a": "\\."}, {"a": "y"}]


def test_a_local_time_has_no_zone(psql, tmp_path):
    layout = {"format": "csv", "fields": {"at": {"type": "datetime", "as": "local"}}}
    sample = sample_of(tmp_path, layout, "at\n2024-03-31 02:30:00\n")
    assert through_postgresql(psql, sample, "at") == [{"at": "2024-03-31T02:30:00"}]
    for kind, load in (("parquet", pyarrow.parquet.read_table), ("arrow", pyarrow.feather.read_table)):
        sample.run(f"--to={kind}", "-o", tmp_path / kind)
        table = load(tmp_path / kind)
        assert table.schema.field("at").type == pyarrow.timestamp("us")
        assert table["at"][0].as_py().isoformat() == "2024-03-31T02:30:00"


def test_the_commands_of_the_manual_run(psql, ledger, tmp_path):
    examples = ROOT / "examples"
    for path in [ledger.path, ledger.flags[1], examples / "payroll.ach", examples / "mainframe/accounts.cpy"]:
        shutil.copy(path, tmp_path)
    shutil.copy(examples / "mainframe/accounts.dat", tmp_path / "ACCOUNTS.DAT")
    (tmp_path / "examples").symlink_to(examples)
    psql("CREATE DATABASE manual")
    server = shlex.quote(psql("SHOW unix_socket_directories"))
    # DuckDB is here as a Python package, without its command.
    query = "import duckdb, sys; print(duckdb.sql(sys.argv[1]).fetchall())"
    commands = f"""
        flatrec() {{ {shlex.join(COMMAND)} "$@"; }}
        duckdb() {{ {shlex.join([sys.executable, "-c", query])} "$2"; }}
        psql() {{ command psql -X -v ON_ERROR_STOP=1 -h {server} -U test -d manual "$@"; }}
    """
    script = "\n".join([commands, *manual_blocks("sh")])
    done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert f"COPY {LEDGER_ROWS}" in done.stdout
    assert "('EXAMPLE CO', Decimal('7961.16'))" in done.stdout
