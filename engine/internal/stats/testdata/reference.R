# Writes reference.json: fixed draws, and what R's posterior package makes of them.
# Run in this folder: Rscript reference.R
library(posterior)
set.seed(1)

ar <- function(n, chains, phi) {
  sapply(seq_len(chains), function(i) as.numeric(stats::filter(rnorm(n), phi, "recursive")))
}
cases <- list(
  "independent" = ar(100, 4, 0),
  "correlated" = ar(300, 3, 0.8),
  "odd length" = ar(101, 3, 0.5),
  "one chain" = ar(200, 1, 0.6),
  "one chain of odd length" = ar(51, 1, 0.3),
  "ties" = round(ar(120, 2, 0.7)),
  "ties and odd length" = round(ar(75, 3, 0.2)),
  "antithetic" = ar(150, 2, -0.4),
  "antithetic and capped" = ar(150, 2, -0.9),
  "alternating" = matrix(rep(c(-1, 1), 40), 40) + ar(40, 2, 0) / 100,
  "different means" = sweep(ar(400, 2, 0.5), 2, c(0, 3), "+"),
  "different scales" = sweep(ar(150, 2, 0), 2, c(1, 6), "*"),
  "random walk" = ar(700, 2, 1),
  "heavy tails" = matrix(rcauchy(200), 100),
  "one chain stuck" = cbind(ar(60, 1, 0), 0.25),
  "shortest" = ar(6, 2, 0),
  "short" = ar(13, 4, 0.3)
)

numbers <- function(x) paste0("[", paste(sprintf("%.15g", x), collapse = ","), "]")
entries <- sapply(names(cases), function(name) {
  x <- round(cases[[name]], 3)
  sprintf('{"name":"%s","rhat":%.15g,"ess":%.15g,"summary":%s,\n "chains":[%s]}',
    name, rhat(x), suppressWarnings(ess_bulk(x)),
    numbers(c(mean(x), sd(c(x)), quantile(x, c(0.05, 0.95)))),
    paste(apply(x, 2, numbers), collapse = ",\n  "))
})
writeLines(c("[", paste(entries, collapse = ",\n"), "]"), "reference.json")
