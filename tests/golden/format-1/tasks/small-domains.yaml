seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 18, design: {type: stratified, by: zone}}
estimate: {variables: [biomass, cover], by: block, level: 0.9}
