// Mean drift at each point of the latest campaign: node with_polars.mjs RESULTS
import pl from "nodejs-polars";

const folder = process.argv[2];
const means = await pl.scanParquet(`${folder}/trajectories/*.parquet`)
  .filter(pl.col("status").eq(pl.lit("ok")))
  .join(pl.scanParquet(`${folder}/points.parquet`), { on: "point_id" })
  .filter(pl.col("current").eq(pl.lit(1)))
  .groupBy(["point_id", "cells"]).agg(pl.col("vx_drift").count().alias("n"), pl.col("vx_drift").mean())
  .sort("point_id").collect();
console.log(means.writeCSV().toString());
