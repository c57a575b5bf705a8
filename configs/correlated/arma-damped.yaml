# Figure 4 of Papageorgiou's comparison study, which states no coefficients: a correlation that is not convex, and falls below zero.
seed: 2015
frame: {units: 100}
model:
  mean: {intercept: 0}
  variance: 1
  correlation: {type: arma, ar: [1.2, -0.45]}
compare:
  n: {from: 2, to: 25}
  statistic: total
  coverage: false
  strategies:
    - {name: srs blup, design: srs, estimator: blup}
    - {name: fractional-interval blup, design: fractional-interval, estimator: blup}
    - {name: equally-spaced blup, design: equally-spaced, estimator: blup}
    - {name: end-clustered blup, design: end-clustered, estimator: blup}
    - {name: chao-1 blup, design: chao-1, estimator: blup}
    - {name: chao-2 blup, design: chao-2, estimator: blup}
    - {name: optimal blup, design: {type: optimal, estimator: blup}, estimator: blup}
    - {name: srs mean, design: srs, estimator: sample-mean}
    - {name: fractional-interval mean, design: fractional-interval, estimator: sample-mean}
    - {name: equally-spaced mean, design: equally-spaced, estimator: sample-mean}
    - {name: end-clustered mean, design: end-clustered, estimator: sample-mean}
    - {name: chao-1 mean, design: chao-1, estimator: sample-mean}
    - {name: chao-2 mean, design: chao-2, estimator: sample-mean}
    - {name: optimal mean, design: {type: optimal, estimator: sample-mean}, estimator: sample-mean}
