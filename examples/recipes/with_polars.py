"""Mean drift at each point of the latest campaign: python with_polars.py RESULTS"""
import sys

import polars as pl

folder = sys.argv[1]
print(
    pl.scan_parquet(f"{folder}/trajectories/*.parquet")
    .filter(pl.col("status") == "ok")
    .join(pl.scan_parquet(f"{folder}/points.parquet"), on="point_id")
    .filter(pl.col("current") == 1)
    .group_by("point_id", "cells").agg(n=pl.len(), vx_drift=pl.col("vx_drift").mean())
    .sort("point_id").collect()
)
