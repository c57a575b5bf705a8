seed: 1
frame:
  path: frame.csv
  id: site
  coordinates: [x, y]
model:
  variance: 30
  correlation: {type: my-component, range: 3}
draw:
  n: 8
  design: scps
estimate:
  variables: [value]
  estimator: blup
