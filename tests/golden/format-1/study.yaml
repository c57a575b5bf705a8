# A study on generated data, whose results stand for run folders of format 1.
version: 1
seed: 7
frame: {path: frame.csv, id: plot, coordinates: [x, y]}
model: {variance: 90, correlation: {type: exponential, range: 300, nugget: 0.1}}
draw:
  n: 12
  design: {type: scps, probabilities: {type: pps, size: area}}
  repeat: 3
  save-probabilities: true
estimate: {variables: [yield], by: zone}
compare: {n: [6, 12], variable: yield, replicates: 200, strategies: [srs, scps]}
chart: {variable: yield, subgroup: 4}
