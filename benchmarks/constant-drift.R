# Speed and accuracy of R's Wiener first passage densities, on the constant-drift cases of the reference table.
# Run from the repository root: Rscript benchmarks/constant-drift.R
# Needs Debian's r-cran-rtdists, r-cran-rwiener and r-cran-jsonlite.

# Both packages take unit noise, which is D = 1/2.
wiener <- function(case) {
  noise <- sqrt(2 * (if (is.null(case$diffusion)) 1 else case$diffusion$polynomial[[1]]))
  slope <- c(unlist(case$potential$polynomial), 0)[2]
  width <- case$right - case$left
  list(a = width / noise, v = -slope * noise / 2, w = (case$start - case$left) / width)
}

rtdists_ln <- function(precision) function(t, p, side)
  log(rtdists::ddiffusion(t, side, a = p$a, v = p$v, t0 = 0, z = p$w * p$a, precision = precision))

routes <- list(
  "rtdists" = rtdists_ln(3),
  "rtdists, precision 10" = rtdists_ln(10),
  # RWiener insists on a positive delay.
  "RWiener" = function(t, p, side) RWiener::dwiener(t, p$a, 1e-300, p$w, p$v, rep(side, length(t)), give_log = TRUE)
)

cases <- Filter(function(case) grepl("^(drift|free)", case$name), jsonlite::read_json("tests/reference/cases.json"))

errors <- function(route) unlist(lapply(cases, function(case) lapply(c("left", "right"), function(direction) {
  exact <- unlist(case$expected[[direction]]$densityLn)
  found <- suppressWarnings(route(unlist(case$times), wiener(case), if (direction == "left") "lower" else "upper"))
  abs(found - exact) / pmax(1, abs(exact) / 100)
})))

seconds <- function(route, points) {
  t <- 10^seq(-2, log10(3), length.out = points)
  p <- wiener(Filter(function(case) case$name == "drift-3", cases)[[1]])
  repeats <- max(1, 2e4 / points)
  min(replicate(3, system.time(for (i in seq_len(repeats)) route(t, p, "upper"))[["elapsed"]])) / repeats
}

for (name in names(routes)) {
  e <- errors(routes[[name]])
  cat(sprintf(
    "%-22s %6.0f ns/point of 1000, %6.0f of 100000; of %d values %d not finite, %d more off by over 1e-10, worst %.1e\n",
    name, 1e6 * seconds(routes[[name]], 1e3), 1e4 * seconds(routes[[name]], 1e5),
    length(e), sum(!is.finite(e)), sum(is.finite(e) & e > 1e-10), max(e[is.finite(e)])))
}
