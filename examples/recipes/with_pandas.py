"""Mean drift at each point of the latest campaign: python with_pandas.py RESULTS"""
import subprocess
import sys
from importlib.util import find_spec
from io import BytesIO

import pandas as pd


def read(folder, table):
    if find_spec("pyarrow"):
        return pd.read_parquet(f"{folder}/{table}" + (".parquet" if table in ("points", "summary") else ""))
    # Without a Parquet engine, CSV carries the same numbers.
    return pd.read_csv(BytesIO(subprocess.check_output(["chemotaxis", "export", folder, table])), float_precision="round_trip")


rows = read(sys.argv[1], "trajectories").merge(read(sys.argv[1], "points"), on="point_id")
rows = rows[(rows.status == "ok") & (rows.current == 1)]
print(rows.groupby(["point_id", "cells"]).vx_drift.agg(n="size", vx_drift="mean").to_csv())
