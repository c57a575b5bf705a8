seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 20, design: srs}
estimate: {variables: [yield, biomass, cover], by: zone}
