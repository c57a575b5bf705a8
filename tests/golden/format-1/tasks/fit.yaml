seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
fit: {variable: yield, candidates: [independent, exponential, spherical]}
draw: {n: 8, design: {type: optimal, estimator: blup}}
estimate: {variables: [yield], by: zone, predictions: true}
