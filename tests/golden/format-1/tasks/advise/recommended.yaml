# The best probability design that `advise` found.
seed: 7
frame:
  path: "../plots.csv"
  id: plot
  coordinates: {columns: [x, y]}
  header: true
  quotes: true
  format: csv
draw:
  n: 12
  design: lpm2
# This estimates the known column. After the fieldwork, name your own variables, add `observations: FILE`, and run `sampling estimate`.
estimate:
  variables: [yield]
  estimator: horvitz-thompson
