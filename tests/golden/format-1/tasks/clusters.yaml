seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 15, design: {type: cluster, by: block, clusters: 5, within: srs}}
estimate: {variables: [yield, cover], by: zone, estimator: hajek}
