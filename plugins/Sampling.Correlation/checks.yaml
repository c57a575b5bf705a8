# Cases for `sampling plugin check`. A component without one is checked with its default options.
- correlation: {type: constant, rho: 0.3}
- correlation: {type: intracluster, by: cluster, rho: 0.3}
- correlation: {type: exponential, range: 3, nugget: 0.1}
- correlation: {type: exponential, range: 3}
- correlation: {type: gaussian, range: 3}
- correlation: {type: linear, range: 4}
  frame: {units: 40}
- correlation: {type: matern, range: 3}
- correlation: {type: spherical, range: 5}
- correlation: {type: ar1, phi: -0.6}
- correlation: {type: arma, ar: [0.5, 0.2], ma: [0.4]}
- correlation: {type: table, acf: [1, 0.4, 0.1]}
- correlation: {type: matrix, path: checks/matrix.csv}
  frame: {units: 3}
