# The best design-unbiased linear strategy at ten times the largest N of Papageorgiou's comparison study, beside its rivals.
seed: 1989
frame: {units: 100}
model:
  mean: {intercept: 0}
  variance: 1
  correlation: {type: ar1, phi: 0.7}
draw:
  n: 10
  design: mukerjee-sengupta
  save-probabilities: true
compare:
  n: [10]
  statistic: total
  strategies:
    - {name: srs, design: srs, estimator: horvitz-thompson}
    - {name: one-per-block, design: one-per-block, estimator: horvitz-thompson}
    - {name: systematic, design: linear-systematic, estimator: horvitz-thompson}
    - {name: systematic with the best weights, design: linear-systematic, estimator: mukerjee-sengupta}
    - {name: mukerjee-sengupta, design: mukerjee-sengupta}
