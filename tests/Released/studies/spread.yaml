seed: 7
frame: {path: plots.rows, id: plot, coordinates: [x, y]}
draw:
  n: 12
  design: {type: scps, weights: released-weights, distance: released-city-block, probabilities: {type: released-ranks, size: area}}
estimate: {variables: [yield], variance: jackknife}
