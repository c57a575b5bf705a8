seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 6, design: {type: stratified, by: zone, minimum: 1}}
estimate: {variables: [yield], by: zone}
