# yaml-language-server: $schema=tailspan.schema.json
name: simulation-overlap
description: The size and power of the test on overlapping 12-month returns, with and without the overlap variance.
seed: 1

params:
  replications: 2000
  draws: 50
  rho: [0.996, 0.993, 1, 0.987, 0.967]
  gamma: [-3, 2, 1, 3, 1]

stages:
  simulate:
    uses: simulate
    replications: ${replications}
    quantiles: [0.05, 0.25, 0.5, 0.75, 0.95]
    beta: [0, 0.05, 0.1, 0.2]
    density:
      draws: ${draws}
    designs:
      k1: {rows: 516, horizon: 12, rho: 1, gamma: -3}
      k1-uncorrected: {rows: 516, horizon: 12, rho: 1, gamma: -3, overlap: false}
      k5: {rows: 516, horizon: 12, rho: "${rho}", gamma: "${gamma}"}
      k5-uncorrected: {rows: 516, horizon: 12, rho: "${rho}", gamma: "${gamma}", overlap: false}
      k5-unit-roots: {rows: 516, horizon: 12, predictors: 5, rho: 1, gamma: -3}
      k5-exogenous: {rows: 516, horizon: 12, predictors: 5, rho: 0.95, gamma: 0}
      k5-garch: {rows: 516, horizon: 12, rho: "${rho}", gamma: "${gamma}", errors: garch}
      k5-student-t: {rows: 516, horizon: 12, rho: "${rho}", gamma: "${gamma}", errors: student-t}
      k5-short: {rows: 240, horizon: 12, rho: "${rho}", gamma: "${gamma}"}
