# Grafström (2012), Table 2: four designs with equal probabilities on 20 scattered points.
seed: 2012
frame: {path: data/grafstrom-points.csv, id: unit, coordinates: [x, y]}
compare:
  n: 8
  variable: value
  replicates: 20000
  baseline: SRS
  strategies:
    - {name: SCPS 1, design: scps, estimator: hajek}
    - {name: SCPS 2, design: {type: scps, weights: {type: gaussian, sigma: 1}}, estimator: hajek}
    - {name: GRTS, design: grts, estimator: hajek}
    - {name: SRS, design: srs, estimator: hajek}
