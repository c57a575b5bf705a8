seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
model: {variance: 60, correlation: {type: ar1, phi: 0.5}}
chart: {variable: yield, subgroup: 4}
