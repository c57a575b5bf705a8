seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
model: {variance: 60, correlation: {type: ar1, phi: 0.5}}
compare: {n: [6, 12], replicates: 100, strategies: [srs, linear-systematic, {design: optimal, estimator: blup}]}
