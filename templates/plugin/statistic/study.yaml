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
  statistics: [mean, my-component]
compare:
  n: 12
  variable: value
  statistic: my-component
  replicates: 500
  strategies: [srs, scps]
