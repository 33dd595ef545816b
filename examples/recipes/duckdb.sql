-- Mean drift by cluster size. In the results folder: duckdb < duckdb.sql
select cells, count(*) as n, avg(vx_drift) as vx_drift
from 'trajectories/*.parquet' join 'points.parquet' using (point_id)
where status = 'ok'
group by cells order by cells;
