# Zhang and Thomsen (2005), Figure 4: first-stage designs for 100 municipalities of 30 households each.
# Make the register first: dotnet run configs/zhang-thomsen/register.cs
# The figure's axis is the true correlation. For another point: --set model.correlation.rho=0.5
seed: 2005
frame: {path: register.csv}
model:
  correlation: {type: intracluster, by: municipality, rho: 0.2}
compare:
  n: 3000
  replicates: 200
  individual: true
  individual-by: municipality
  coverage: false
  baseline: pps
  strategies:
    - name: largest
      estimator: blup
      design: {type: cluster, by: municipality, clusters: 100, within: srs, select: {type: largest, size: cluster_size}}
    - name: pps
      estimator: blup
      design: {type: cluster, by: municipality, clusters: 100, within: srs, select: {type: sampford, probabilities: {type: pps, size: cluster_size}}}
    - name: constrained srs with 23 take-all
      estimator: blup
      design: {type: cluster, by: municipality, clusters: 100, within: srs, select: {type: sampford, probabilities: {type: constrained-srs, size: cluster_size, take-all: 23}}}
    - name: constrained srs with 50 take-all
      estimator: blup
      design: {type: cluster, by: municipality, clusters: 100, within: srs, select: {type: sampford, probabilities: {type: constrained-srs, size: cluster_size, take-all: 50}}}
    - name: equal prediction
      estimator: blup
      design: {type: cluster, by: municipality, clusters: 100, within: srs, select: {type: sampford, probabilities: {type: equal-prediction-clusters, rho: 0.2, units-per-cluster: 30}}}
