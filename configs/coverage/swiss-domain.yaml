# The households of one Swiss region.
seed: 1
frame: {path: ../data/swiss.csv, id: COM}
compare:
  n: 100
  variable: H00PTOT
  domain: {REG: "2"}
  method: simulate
  replicates: 10000
  strategies:
    - srs
    - {name: srs with ratio, design: srs, estimator: {type: ratio, on: POPTOT}}
    - {name: srs with greg, design: srs, estimator: {type: greg, on: [POPTOT, HApoly]}}
    - {name: poisson, design: {type: poisson, probabilities: &size {type: pps, size: POPTOT}}}
    - {name: pareto, design: {type: pareto, probabilities: *size}}
    - {name: systematic-pps, design: {type: systematic-pps, probabilities: *size}}
    - {name: pps-with-replacement, design: {type: pps-with-replacement, probabilities: *size}}
    - {name: stratified, design: {type: stratified, by: REG}}
    - {name: two-stage, design: {type: cluster, by: CT, clusters: 20, units-per-cluster: 5}}
