seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 16, design: {type: poisson, probabilities: {type: pps, size: area}}}
estimate: {variables: [biomass], estimator: {type: ratio, on: area}}
