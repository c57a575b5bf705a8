# Swedish municipalities, stratified by region and drawn by size within each, with an estimate for every region.
seed: 284
frame: {path: data/mu284.csv, id: LABEL}
draw:
  n: 60
  design:
    type: stratified
    by: REG
    allocation: {type: proportional, size: P75}
    minimum: 4
    within: {type: sampford, probabilities: {type: pps, size: P75}}
estimate:
  variables: [RMT85]
  by: REG
