seed: 7
frame: {path: plots.rows, id: plot, coordinates: [x, y]}
draw: {n: 12, design: systematic, formats: [rows]}
estimate: {variables: [yield], by: zone, variance: jackknife}
