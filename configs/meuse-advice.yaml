# Which design should a survey of zinc at 30 of the Meuse sites use, when lead is known at all of them?
seed: 42
frame:
  path: data/meuse.csv
  id: site
  coordinates: [x, y]
advise:
  variable: lead
  n: 30
