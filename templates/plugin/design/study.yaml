seed: 1
frame:
  path: frame.csv
  id: site
  coordinates: [x, y]
draw:
  n: 8
  design: my-component
estimate:
  variables: [value]
