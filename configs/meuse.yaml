# A spatially balanced sample of the Meuse sites, and the zinc in the topsoil.
seed: 42
frame:
  path: data/meuse.csv
  id: site
  coordinates: [x, y]
draw:
  n: 30
  design: scps
estimate:
  variables: [zinc]
