# California's schools' mean test score, which is nearly symmetric.
seed: 1
frame: {path: ../data/apipop.csv, id: snum}
compare:
  n: 100
  variable: api00
  statistic: mean
  method: simulate
  replicates: 10000
  strategies:
    - srs
    - {name: srs with ratio, design: srs, estimator: {type: ratio, on: api99}}
    - {name: srs with greg, design: srs, estimator: {type: greg, on: [api99], categories: [stype]}}
    - poisson
    - {name: pareto, design: {type: pareto, probabilities: {type: pps, size: api.stu}}}
    - {name: stratified, design: {type: stratified, by: stype, allocation: equal}}
    - fractional-interval
    - {name: cube, design: {type: cube, balance: [api99, api.stu]}}
