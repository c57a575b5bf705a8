seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 16, design: {type: cube, balance: [area, x]}}
estimate: {variables: [yield, biomass]}
