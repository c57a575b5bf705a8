seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 16, design: {type: local-cube, balance: [area]}}
estimate: {variables: [biomass], by: zone, estimator: {type: greg, on: [area]}}
