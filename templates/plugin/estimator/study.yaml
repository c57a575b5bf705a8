seed: 1
frame:
  path: frame.csv
  id: site
  coordinates: [x, y]
draw:
  n: 8
  design: srs
estimate:
  variables: [value]
  estimator: {type: my-component, on: size}
