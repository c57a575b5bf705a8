seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
advise: {variable: yield, n: 12, replicates: 40}
