"""The ledger's conversions by Polars and DuckDB, and the check that two results hold the same rows.

peers.py polars|duckdb THREADS LAYOUT INPUT OUTPUT
peers.py digest LAYOUT FILE...
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

Fields = dict[str, dict[str, Any]]
SQL_TYPES = {"string": "VARCHAR", "int": "BIGINT", "float": "DOUBLE", "date": "DATE"}


def places(fields: Fields) -> list[tuple[str, dict[str, Any], int]]:
    starts = [sum(field["width"] for field in list(fields.values())[:n]) for n in range(len(fields))]
    return [(name, field, start) for (name, field), start in zip(fields.items(), starts, strict=True)]


def sql_columns(fields: Fields) -> dict[str, str]:
    return {name: SQL_TYPES[field.get("type", "string")] for name, field in fields.items()}


def by_polars(threads: str, layout: dict[str, Any], source: str, target: str) -> None:
    os.environ["POLARS_MAX_THREADS"] = threads
    import polars as pl

    types = {"string": pl.String, "int": pl.Int64, "float": pl.Float64, "date": pl.Date}
    schema = {name: types[field.get("type", "string")] for name, field in layout["fields"].items()}

    def cut(name: str, field: dict[str, Any], start: int) -> Any:
        text = pl.col("line").str.slice(start, field["width"]).str.strip_chars(" ")
        if "impliedDecimals" in field:
            return (text.cast(pl.Int64) / 10 ** field["impliedDecimals"]).alias(name)
        return (text.str.to_date("%Y%m%d") if schema[name] == pl.Date else text.cast(schema[name])).alias(name)

    if layout["format"] == "csv":
        rows = pl.scan_csv(source, schema=schema)
    else:
        lines = pl.scan_csv(source, has_header=False, separator="\x01", quote_char=None, schema={"line": pl.String})
        rows = lines.select([cut(*place) for place in places(layout["fields"])])
    if target.endswith(".parquet"):
        rows.sink_parquet(target, compression="snappy")
    else:
        (rows.sink_csv if target.endswith(".csv") else rows.sink_ndjson)(target)


def by_duckdb(threads: str, layout: dict[str, Any], source: str, target: str) -> None:
    import duckdb

    columns = sql_columns(layout["fields"])

    def cut(name: str, field: dict[str, Any], start: int) -> str:
        text = f"trim(line[{start + 1}:{start + field['width']}], ' ')"
        if "impliedDecimals" in field:
            return f"{text}::BIGINT / {10 ** field['impliedDecimals']} AS {name}"
        value = f"strptime({text}, '%Y%m%d')" if columns[name] == "DATE" else text
        return f"{value}::{columns[name]} AS {name}"

    if layout["format"] == "csv":
        rows = f"FROM read_csv($source, header = true, auto_detect = false, columns = {columns})"
    else:
        lines = "read_csv($source, auto_detect = false, sep = '\x01', quote = '', columns = {line: 'VARCHAR'})"
        rows = f"SELECT {', '.join(cut(*place) for place in places(layout['fields']))} FROM {lines}"
    kind = Path(target).suffix[1:].replace("jsonl", "json")
    database = duckdb.connect(config={"threads": threads})
    database.execute("SET enable_progress_bar = false")
    database.execute(f"COPY ({rows}) TO $target (FORMAT {kind})", {"source": source, "target": target})


def digest(layout: dict[str, Any], path: str) -> object:
    """The rows' count and a hash of their values in order. Polars' division is off in a double's last bit."""
    import duckdb

    database = duckdb.connect()
    database.execute("SET enable_progress_bar = false")
    if path.endswith(".parquet"):
        rows = database.read_parquet(path)
    elif path.endswith(".csv"):
        rows = database.read_csv(path, header=True, columns=sql_columns(layout["fields"]))
    else:
        rows = database.read_json(path, columns=sql_columns(layout["fields"]))
    values = [
        f'round("{name}", 6)' if str(kind) == "DOUBLE" else f'"{name}"'
        for name, kind in zip(rows.columns, rows.types, strict=True)
    ]
    hashes = rows.project(f"hash(row_number() OVER (), {', '.join(values)}) AS hash")
    return rows.columns, hashes.aggregate("count(*), bit_xor(hash)").fetchone()


def main(verb: str, *rest: str) -> None:
    if verb == "digest":
        for path in rest[1:]:
            print(digest(json.loads(Path(rest[0]).read_text()) if rest[0] else {}, path))
    else:
        threads, layout, source, target = rest
        {"polars": by_polars, "duckdb": by_duckdb}[verb](threads, json.loads(Path(layout).read_text()), source, target)


if __name__ == "__main__":
    main(*sys.argv[1:])
