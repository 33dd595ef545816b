-- Mean drift at each point of the latest campaign. In the results folder: duckdb < duckdb.sql
-- Grouping by a parameter alone would average points that differ in the others.
select point_id, cells, count(*) as n, avg(vx_drift) as vx_drift
from 'trajectories/*.parquet' join 'points.parquet' using (point_id)
where status = 'ok' and current = 1
group by point_id, cells order by point_id;
