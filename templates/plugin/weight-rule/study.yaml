seed: 1
frame:
  path: frame.csv
  id: site
  coordinates: [x, y]
draw:
  n: 8
  design:
    type: scps
    weights: {type: my-component, neighbours: 6}
estimate:
  variables: [value]
