seed: 1
frame: {path: frame.csv, id: site, coordinates: [x, y]}
draw:
  n: 29
  design:
    type: local-cube
    balance: [lead]
    probabilities: {type: pps, size: lead, power: 0.5}
    distance: {type: euclidean, columns: [x, y, lead], standardise: true}
estimate:
  variables: [zinc]
  observations: field.csv
  estimator: {type: greg, on: [lead]}
