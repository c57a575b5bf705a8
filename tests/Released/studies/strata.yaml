seed: 7
frame: {path: plots.rows, id: plot, coordinates: [x, y]}
requires: {Released.Methods: "1.0"}
draw: {n: 18, design: {type: stratified, by: zone, allocation: released-root, within: systematic}}
estimate: {variables: [biomass], estimator: {type: released-difference, on: area}, variance: jackknife}
