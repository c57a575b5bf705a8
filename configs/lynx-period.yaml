# Lynx trappings rise and fall about every 9.6 years. A systematic sample whose interval falls in with that is far worse than a random one.
seed: 1
frame: {path: data/lynx.csv, id: year}
compare:
  n: [6, 12, 19, 24]
  variable: trapped
  statistic: mean
  strategies:
    - srs
    - fractional-interval
    - one-per-block
    - new-partially-systematic
