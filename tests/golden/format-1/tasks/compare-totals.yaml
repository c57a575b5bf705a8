seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
compare:
  n: 12
  variable: biomass
  replicates: 100
  strategies:
    - srs
    - scps
    - linear-systematic
    - {name: by size, design: {type: sampford, probabilities: {type: pps, size: area}}}
    - {name: stratified, design: {type: stratified, by: zone}}
    - {name: cube, design: {type: cube, balance: [area]}}
    - {name: greg, design: srs, estimator: {type: greg, on: [area]}}
