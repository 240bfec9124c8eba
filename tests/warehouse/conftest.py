"""Files and the flatrec command, for tests in the programs that people load them into. `npm ci` builds the command."""

import json
import re
import subprocess
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
COMMAND = ["node", str(ROOT / "dist/src/cli/main.js")]
LEDGER_ROWS = 70_000

LEDGER = {
    "format": "fixed",
    "fields": {
        "id": {"width": 9, "type": "int"},
        "name": {"width": 12, "description": "Who pays"},
        "amount": {"width": 18, "type": "decimal", "impliedDecimals": 2},
        "huge": {"width": 26, "type": "decimal", "impliedDecimals": 4},
        "serial": {"width": 19, "type": "bigint"},
        "rate": {"width": 6, "type": "float", "optional": True},
        "paid": {"width": 1, "type": "boolean"},
        "day": {"width": 8, "type": "date", "pattern": "yyyyMMdd", "optional": True},
        "clock": {"width": 6, "type": "time", "pattern": "HHmmss"},
        "stamp": {"width": 14, "type": "datetime", "pattern": "yyyyMMddHHmmss", "timeZone": "Europe/Paris"},
    },
}


def ledger_line(n):
    day = " " * 8 if n % 9 == 8 else "99991231" if n == 1 else f"2024{n % 12 + 1:02}{n % 28 + 1:02}"
    name = f"Zoë, {n}" if n % 3 else f'"{n}"'
    amount = (n * 7_919_000_000_001 + 1) % 10**17 * (-1 if n % 5 == 2 else 1)
    rate = "" if n % 7 == 6 else n % 100 / 4
    huge = (10**24 + n) * (-1 if n % 6 == 5 else 1)
    return f"{n:9}{name:12}{amount:18}{huge:26}{2**62 + n:19}{rate:>6}{'YN'[n % 2]}{day}23595920240701120000\n"


@dataclass
class Sample:
    path: Path
    flags: list[str]

    def run(self, *more):
        return subprocess.run([*COMMAND, "read", self.path, *self.flags, *more], check=True, capture_output=True).stdout

    def rows(self):
        return [json.loads(line) for line in self.run().splitlines()]


def manual_blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs/tables.md").read_text(), re.M | re.S)


def total(values):
    """Python's own sum of Decimals keeps only 28 digits."""
    units = [Decimal(value).as_tuple() for value in values if value is not None]
    exact = sum((-1) ** sign * int("".join(map(str, digits))) for sign, digits, _ in units)
    return Decimal(f"{exact}E{units[0].exponent}")


@pytest.fixture(scope="session")
def ledger(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ledger")
    (folder / "ledger.json").write_text(json.dumps(LEDGER))
    (folder / "ledger.txt").write_text("".join(map(ledger_line, range(LEDGER_ROWS))), encoding="utf-8")
    return Sample(folder / "ledger.txt", ["--layout", str(folder / "ledger.json")])


@pytest.fixture(scope="session")
def ledger_rows(ledger):
    return ledger.rows()


@pytest.fixture
def payroll():
    return Sample(ROOT / "examples/payroll.ach", ["--layout", "nacha"])


@pytest.fixture
def accounts():
    folder = ROOT / "examples/mainframe"
    return Sample(folder / "accounts.dat", ["--layout", str(folder / "accounts.cpy"), "--encoding", "cp037"])
