"""The ledger to Parquet with pandas: read_fwf.py INPUT OUTPUT. Prints the milliseconds, without the imports."""

import sys
import time

import pandas as pd
import pyarrow.parquet  # noqa: F401

WIDTHS = dict(id=9, account=12, name=26, city=18, state=2, qty=6, amount=10, rate=8, booked=8, status=1)
TEXTS = dict.fromkeys(["account", "name", "city", "state", "booked", "status"], str)

start = time.perf_counter()
frame = pd.read_fwf(sys.argv[1], widths=list(WIDTHS.values()), names=list(WIDTHS), dtype=TEXTS, keep_default_na=False)
frame["amount"] /= 100
frame["booked"] = pd.to_datetime(frame["booked"], format="%Y%m%d")
frame.to_parquet(sys.argv[2])
print((time.perf_counter() - start) * 1000)
