seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 12, design: {type: grts, reserve: 4}, formats: [xlsx, geojson], repeat: 2, save-probabilities: true}
estimate: {variables: [yield, biomass]}
