# Swedish municipalities in two stages: twelve clusters drawn by their population, and four municipalities in each.
seed: 284
frame: {path: data/mu284.csv, id: LABEL}
draw:
  n: 48
  design:
    type: cluster
    by: CL
    clusters: 12
    select: {type: sampford, probabilities: {type: pps, size: P75}}
    within: srs
estimate:
  variables: [S82]
  estimator: hajek
