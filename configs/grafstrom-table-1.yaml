# Grafström (2012), Table 1: seven designs on a 10 × 10 grid, each with the ratio estimator.
seed: 2012
frame: {path: data/grafstrom-grid.csv, id: unit, coordinates: [x, y]}
compare:
  n: 25
  variable: value
  replicates: 20000
  baseline: SRS
  strategies:
    - name: SCPS 1
      design: {type: scps, probabilities: &size {type: pps, size: z}}
      estimator: &ratio {type: ratio, on: z}
    - {name: SCPS 2, design: {type: scps, probabilities: *size, weights: {type: gaussian, sigma: 1}}, estimator: *ratio}
    - {name: GRTS, design: {type: grts, probabilities: *size}, estimator: *ratio}
    - {name: MSTRAT, design: {type: one-per-block, cell-size: 2}, estimator: *ratio}
    - {name: SAMPF, design: {type: sampford, probabilities: *size}, estimator: *ratio}
    - {name: POISS, design: {type: poisson, probabilities: *size}, estimator: *ratio}
    - {name: SRS, design: srs, estimator: *ratio}
