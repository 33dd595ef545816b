# Mean drift at each point of the latest campaign: Rscript with_r.R RESULTS
folder <- commandArgs(trailingOnly = TRUE)[1]

read <- function(table) {
  if (requireNamespace("arrow", quietly = TRUE)) {
    path <- file.path(folder, if (table %in% c("points", "summary")) paste0(table, ".parquet") else table)
    return(as.data.frame(arrow::open_dataset(path)))
  }
  # Without the arrow package, CSV carries the same numbers.
  read.csv(text = system2("chemotaxis", c("export", shQuote(folder), table), stdout = TRUE))
}

rows <- subset(merge(read("trajectories"), read("points"), by = "point_id"), status == "ok" & current == 1)
means <- lapply(split(rows, rows$point_id), function(point) {
  data.frame(point_id = point$point_id[1], cells = point$cells[1], n = nrow(point), vx_drift = mean(point$vx_drift))
})
write.csv(do.call(rbind, means), quote = FALSE, row.names = FALSE)
