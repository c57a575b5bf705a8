seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 12, design: linear-systematic}
estimate: {variables: [yield], by: zone}
