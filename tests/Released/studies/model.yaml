seed: 7
frame: {path: plots.rows, id: plot, coordinates: [x, y]}
model: {variance: 60, correlation: {type: released-quadratic, range: 150}}
draw: {n: 12, design: systematic}
estimate: {variables: [yield], estimator: blup}
compare: {n: 12, variable: yield, replicates: 100, strategies: [srs, {design: systematic, variance: jackknife}]}
