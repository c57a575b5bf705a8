# The mean score of California's high schools, which are an eighth of all.
seed: 1
frame: {path: ../data/apipop.csv, id: snum}
compare:
  n: 100
  variable: api00
  domain: {stype: H}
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
    - {name: two-stage, design: {type: cluster, by: dnum, clusters: 50, units-per-cluster: 2}}
    - name: two-stage by size
      design: {type: cluster, by: dnum, clusters: 50, select: {type: pareto, probabilities: {type: pps, size: api.stu}}, units-per-cluster: 2}
