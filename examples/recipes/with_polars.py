"""Mean drift by cluster size: python with_polars.py RESULTS"""
import sys

import polars as pl

folder = sys.argv[1]
print(
    pl.scan_parquet(f"{folder}/trajectories/*.parquet")
    .filter(pl.col("status") == "ok")
    .join(pl.scan_parquet(f"{folder}/points.parquet"), on="point_id")
    .group_by("cells").agg(n=pl.len(), vx_drift=pl.col("vx_drift").mean())
    .sort("cells").collect()
)
