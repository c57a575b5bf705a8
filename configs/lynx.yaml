# Fit a cyclic series, choose the 12 years that predict its total best, and predict it from them.
seed: 42
frame:
  path: data/lynx.csv
  id: year
fit:
  variable: trapped
  method: ml
  candidates:
    - ar1
    - {type: arma, p: 2}
    - {type: arma, p: 2, q: 1}
draw:
  n: 12
  design: {type: optimal, estimator: blup}
estimate:
  variables: [trapped]
