# Which design should a survey of zinc at 30 of the Meuse sites use?
seed: 42
frame:
  path: data/meuse.csv
  id: site
  coordinates: [x, y]
advise:
  variable: zinc
  n: 30
