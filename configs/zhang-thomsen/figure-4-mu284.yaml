# Zhang and Thomsen (2005), Figure 4, on MU284: first-stage designs for 4 of the 8 regions, with 10 municipalities in each.
# The figure's axis is the true correlation. For another point: --set model.correlation.rho=0.5
seed: 2005
frame: {path: ../data/mu284.csv, id: LABEL}
model:
  correlation: {type: intracluster, by: REG, rho: 0.2}
compare:
  n: 40
  replicates: 4000
  individual: true
  individual-by: REG
  coverage: false
  baseline: pps
  strategies:
    - name: largest
      estimator: blup
      design: {type: cluster, by: REG, clusters: 4, within: srs, select: {type: largest, size: cluster_size}}
    - name: pps
      estimator: blup
      design: {type: cluster, by: REG, clusters: 4, within: srs, select: {type: sampford, probabilities: {type: pps, size: cluster_size}}}
    - name: constrained srs with 1 take-all
      estimator: blup
      design: {type: cluster, by: REG, clusters: 4, within: srs, select: {type: sampford, probabilities: {type: constrained-srs, size: cluster_size, take-all: 1}}}
    - name: constrained srs with 2 take-all
      estimator: blup
      design: {type: cluster, by: REG, clusters: 4, within: srs, select: {type: sampford, probabilities: {type: constrained-srs, size: cluster_size, take-all: 2}}}
    - name: equal prediction
      estimator: blup
      design: {type: cluster, by: REG, clusters: 4, within: srs, select: {type: sampford, probabilities: {type: equal-prediction-clusters, rho: 0.2, units-per-cluster: 10}}}
