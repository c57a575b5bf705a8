# Cases for `sampling plugin check`. A component without one is checked with its default options.
- design: {type: stratified, by: stratum}
- design: {type: stratified, by: stratum, within: {type: sampford, probabilities: {type: pps, size: size}}}
- design: {type: cluster, by: cluster, clusters: 3, within: srs}
- design: {type: cluster, by: cluster, clusters: 2}
  n: 8
- allocation: {type: given, sizes: {a: 2, b: 4}}
- allocation: {type: optimal, variable: value, cost: size}
- allocation: {type: precision, targets: [{variable: size, cv: 0.1}]}
- allocation: {type: purposive, rho: 0.2}
- probabilities: {type: equal-prediction-clusters, rho: 0.2, units-per-cluster: 1, size: size}
- probabilities: {type: constrained-srs, size: size, take-all: 1}
- {variance: ratio-model, estimator: {type: ratio-model, size: size}}
- {variance: stratified, design: {type: stratified, by: stratum}}
- {variance: multistage, design: {type: cluster, by: cluster, clusters: 2, within: srs}}
- {probabilities: equal-prediction-units, model: {correlation: {type: intracluster, by: cluster, rho: 0.3}}}
