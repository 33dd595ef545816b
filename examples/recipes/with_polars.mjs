// Mean drift by cluster size: node with_polars.mjs RESULTS
import pl from "nodejs-polars";

const folder = process.argv[2];
const means = await pl.scanParquet(`${folder}/trajectories/*.parquet`)
  .filter(pl.col("status").eq(pl.lit("ok")))
  .join(pl.scanParquet(`${folder}/points.parquet`), { on: "point_id" })
  .groupBy("cells").agg(pl.col("vx_drift").count().alias("n"), pl.col("vx_drift").mean())
  .sort("cells").collect();
console.log(means.writeCSV().toString());
