"""The generated CREATE TABLE, with `read --to csv`, in PostgreSQL, SQLite and DuckDB."""

import csv
import io
import json
import os
import shutil
import sqlite3
import subprocess
import tempfile
from decimal import Decimal
from pathlib import Path

import duckdb
import pytest
from conftest import COMMAND, LEDGER_ROWS, Sample, total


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
    assert found == [(row["id"], row["huge"], int(row["serial"])) for row in ledger_rows]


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
