# yaml-language-server: $schema=tailspan.schema.json
name: simulation-many-tests
description: The size and power of the combined and adjusted p-values over 99 quantiles.
seed: 1

params:
  replications: 2000
  draws: 50
  regressors: 10
  rho: [0.996, 0.993, 1, 0.987, 0.967]
  gamma: [-3, 2, 1, 3, 1]

stages:
  simulate:
    uses: simulate
    replications: ${replications}
    quantiles: {from: 0.01, to: 0.99, step: 0.01}
    beta: [0, 0.02, 0.05]
    level: [0.01, 0.05]
    combined: true
    density:
      draws: ${draws}
      regressors: ${regressors}
    designs:
      k1: {rows: 516, rho: 1, gamma: -3}
      k5: {rows: 516, rho: "${rho}", gamma: "${gamma}"}
      k5-overlap: {rows: 516, horizon: 12, rho: "${rho}", gamma: "${gamma}"}
