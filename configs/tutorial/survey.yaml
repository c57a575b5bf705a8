seed: 1
frame: {path: frame.csv, id: site, coordinates: [x, y]}
draw:
  n: 36
  design: correlated-poisson
estimate:
  variables: [zinc]
  observations: field.csv
  estimator: {type: greg, on: [dist]}
