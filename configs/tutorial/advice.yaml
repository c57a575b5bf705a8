seed: 1
frame: {path: frame.csv, id: site, coordinates: [x, y]}
advise:
  variable: lead       # known, and like the zinc that we will measure
  auxiliary: [dist]    # designs and estimators may use this
  cv: 0.07             # or n: 30
