seed: 1
frame:
  path: frame.csv
  id: site
my-component:
  variable: value
  count: 6
