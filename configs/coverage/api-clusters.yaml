# California's schools' mean test score, from samples of their districts, which differ greatly in size.
seed: 1
frame: {path: ../data/apipop.csv, id: snum}
compare:
  n: 100
  variable: api00
  statistic: mean
  method: simulate
  replicates: 10000
  strategies:
    - {name: two-stage, design: {type: cluster, by: dnum, clusters: 50, units-per-cluster: 2}}
    - name: two-stage by size
      design: {type: cluster, by: dnum, clusters: 50, select: {type: pareto, probabilities: {type: pps, size: api.stu}}, units-per-cluster: 2}
