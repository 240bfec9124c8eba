"""openpyxl reads our workbooks back equal, and we read those that it writes."""

import json
import subprocess
from datetime import date, datetime, time, timedelta
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

ROOT = Path(__file__).parents[2]
FIELDS = {
    "name": {"trim": "none"},
    "count": {"type": "int"},
    "amount": {"type": "decimal", "decimals": 2, "decimalMark": ","},
    "rate": {"type": "float", "optional": True},
    "paid": {"type": "boolean"},
    "day": {"type": "date", "pattern": "MM/dd/yyyy"},
    "clock": {"type": "time"},
    "stamp": {"type": "datetime", "as": "local"},
}
NAMES = ["Zoë", " two\nlines ", '<a & "b">', "007", "日本語 😀", "TRUE", "2024-01-02"]


def convert(direction, spec, data):
    script = Path(__file__).with_name("convert.ts")
    command = [ROOT / "node_modules/.bin/deno", "run", "-A", script, direction, json.dumps({"format": "csv", **spec})]
    return subprocess.run(command, input=data, check=True, stdout=subprocess.PIPE, cwd=ROOT).stdout


def write(rows, **spec):
    return openpyxl.load_workbook(BytesIO(convert("write", spec, json.dumps(rows).encode())))


def read(book, **spec):
    file = BytesIO()
    book.save(file)
    return json.loads(convert("read", spec, file.getvalue()))


def values(n):
    stamp = datetime(1904, 1, 2) + timedelta(days=n * 37, seconds=n * 7919, milliseconds=n % 3 * 333)
    rate = None if n % 5 == 0 else n / 8
    amount = (n * 104729 - 10**7) / 100
    return (NAMES[n % 7], n * 49_999_999_999, amount, rate, n % 2 == 0, stamp.date(), stamp.time(), stamp)


def row(n):
    def plain(value):
        if isinstance(value, (time, datetime)):
            return value.isoformat(timespec="milliseconds" if value.microsecond else "seconds")
        return value.isoformat() if isinstance(value, date) else value

    return {**dict(zip(FIELDS, map(plain, values(n)), strict=True)), "amount": f"{values(n)[2]:.2f}"}


def test_openpyxl_reads_our_workbook_back_equal():
    sheet = write([row(n) for n in range(2000)], fields=FIELDS).active
    header, *rows = sheet.values
    assert header == tuple(FIELDS)
    assert [(*cells[:5], cells[5].date(), *cells[6:]) for cells in rows] == [values(n) for n in range(2000)]
    assert sheet.freeze_panes == "A2"
    assert sheet["A1"].font.bold
    assert [cell.number_format for cell in sheet[2]][:3] == ["@", "0", "0.00"]
    assert [sheet.column_dimensions[column].width for column in "BFH"] == [16, 12, 25]


def test_text_stays_text_and_a_long_number_keeps_its_digits():
    texts = ["=1+1", "#N/A", "+49 30 1234", "1e5", "a\r\nb"]
    fields = {"text": {}, "id": {"type": "decimal"}}
    sheet = write([{"text": text, "id": "12345678901234567"} for text in texts], fields=fields).active
    assert [(cell.data_type, cell.value) for cell in sheet["A"][1:]] == [("s", text) for text in texts]
    assert sheet["B2"].value == "12345678901234567"


def test_openpyxl_finds_a_sheet_for_each_record_type():
    fields = {"kind": {}, "n": {"type": "int"}}
    records = {name: {"match": [{"field": "kind", "equals": name}], "fields": fields} for name in "ab"}
    book = write([{"type": "ab"[n % 2], "record": {"n": n}} for n in range(20_000)], records=records)
    assert book.sheetnames == ["a", "b"]
    assert list(book["b"].values) == [("kind", "n"), *(("b", n) for n in range(1, 20_000, 2))]


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize("iso_dates", [False, True])
def test_we_read_what_openpyxl_wrote(epoch, iso_dates):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    book.epoch = epoch
    book.active.append(list(FIELDS))
    for n in range(2000):
        book.active.append(values(n))
    assert read(book, fields=FIELDS) == {"rows": [row(n) for n in range(2000)], "errors": []}


def test_errors_and_formulas_with_no_result_are_told_at_their_cells():
    book = openpyxl.Workbook()
    for cells in [["zip", "sum"], [501, 0.1 + 0.2], [], ["#N/A", "=1+1"]]:
        book.active.append(cells)
    book.active["A2"].number_format = "00000"
    assert read(book) == {"rows": [{"zip": "00501", "sum": "0.3"}], "errors": [[4, 1, "#N/A"], [4, 2, "="]]}
