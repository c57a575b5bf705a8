# Zhang and Thomsen (2005), Figure 3, on Swiss municipalities: first-stage probabilities for 100 of them, with 30 households in each.
# The frame's units are the clusters, so the figure is the report's "Chance of being drawn". The errors are of no interest here.
seed: 2005
frame: {path: ../data/swiss.csv, id: COM}
model: {correlation: independent}
compare:
  n: 100
  replicates: 10
  individual: true
  individual-against: H00PTOT
  coverage: false
  strategies:
    - {name: pps, estimator: blup, design: {type: sampford, probabilities: {type: pps, size: H00PTOT}}}
    - {name: rho 0.005, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction-clusters, size: H00PTOT, rho: 0.005, units-per-cluster: 30}}}
    - {name: rho 0.05, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction-clusters, size: H00PTOT, rho: 0.05, units-per-cluster: 30}}}
    - {name: rho 0.5, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction-clusters, size: H00PTOT, rho: 0.5, units-per-cluster: 30}}}
    - {name: equal, estimator: blup, design: srs}
