# The total of the municipalities' council seats, which hardly follow the size that most of these designs use.
seed: 1
frame: {path: ../data/mu284.csv, id: LABEL}
compare:
  n: 40
  variable: S82
  method: simulate
  replicates: 10000
  strategies:
    - srs
    - {name: srs with ratio, design: srs, estimator: {type: ratio, on: P85}}
    - {name: srs with greg, design: srs, estimator: {type: greg, on: [P85, CS82]}}
    - {name: poisson, design: {type: poisson, probabilities: &size {type: pps, size: P75}}}
    - {name: sampford, design: {type: sampford, probabilities: *size}}
    - {name: conditional-poisson, design: {type: conditional-poisson, probabilities: *size}}
    - {name: brewer, design: {type: brewer, probabilities: *size}}
    - {name: pareto, design: {type: pareto, probabilities: *size}}
    - {name: sequential-poisson, design: {type: sequential-poisson, probabilities: *size}}
    - {name: chromy, design: {type: chromy, probabilities: *size}}
    - {name: systematic-pps, design: {type: systematic-pps, probabilities: *size}}
    - {name: pps-with-replacement, design: {type: pps-with-replacement, probabilities: *size}}
    - {name: stratified, design: {type: stratified, by: REG, allocation: {type: neyman, variable: P75}, minimum: 2}}
    - {name: two-stage, design: {type: cluster, by: CL, clusters: 10, within: srs}}
    - name: two-stage by size
      design: {type: cluster, by: CL, clusters: 10, select: {type: sampford, probabilities: *size}, within: srs}
    - {name: equal-prediction, design: {type: sampford, probabilities: {type: equal-prediction, size: P75, eta: 2, take-all: 10}}}
