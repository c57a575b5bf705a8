seed: 1
frame: {path: frame.csv, id: site, coordinates: [x, y]}
advise:
  variable: lead       # known at every site, and like the zinc that we will measure
  closeness: 0.9       # the correlation that we expect between the two
  cv: 0.05             # or n: 30
