# Mean drift by cluster size: Rscript with_r.R RESULTS
folder <- commandArgs(trailingOnly = TRUE)[1]

read <- function(table) {
  if (requireNamespace("arrow", quietly = TRUE)) {
    path <- file.path(folder, if (table %in% c("points", "summary")) paste0(table, ".parquet") else table)
    return(as.data.frame(arrow::open_dataset(path)))
  }
  # Without the arrow package, CSV carries the same numbers.
  read.csv(text = system2("chemotaxis", c("export", shQuote(folder), table), stdout = TRUE))
}

rows <- subset(merge(read("trajectories"), read("points"), by = "point_id"), status == "ok")
groups <- split(rows$vx_drift, rows$cells)
write.csv(data.frame(cells = names(groups), n = lengths(groups), vx_drift = sapply(groups, mean)), quote = FALSE, row.names = FALSE)
