# Fit the spatial correlation of zinc at the Meuse sites, and choose the 30 cells of the flood plain that predict its total best.
seed: 42
frame:
  path: data/meuse-grid.csv
  id: cell
  coordinates: [x, y]
model:
  mean: [intercept, dist]
fit:
  variable: zinc
  data: data/meuse.csv
  method: reml
  candidates: [independent, exponential, spherical, gaussian]
draw:
  n: 30
  design: {type: optimal, estimator: blup}
