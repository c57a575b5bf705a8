seed: 1
frame:
  path: frame.csv
  id: site
  coordinates: [x, y]
draw:
  n: 12
  design: srs
estimate:
  variables: [value]
  interval: my-component
