# The mean of zinc at the Meuse sites that flood most often.
seed: 1
frame: {path: ../data/meuse.csv, id: site, coordinates: [x, y]}
compare:
  n: 30
  variable: zinc
  statistic: mean
  domain: {ffreq: "1"}
  method: simulate
  replicates: 10000
  balance: false
  strategies:
    - srs
    - srs-with-replacement
    - poisson
    - {name: sampford, design: {type: sampford, probabilities: &size {type: pps, size: copper}}}
    - {name: pareto, design: {type: pareto, probabilities: *size}}
    - {name: systematic-pps, design: {type: systematic-pps, probabilities: *size}}
    - {name: stratified, design: {type: stratified, by: ffreq}}
    - fractional-interval
    - scps
    - {name: scps by size, design: {type: scps, probabilities: *size}}
    - {name: scps gaussian, design: {type: scps, weights: gaussian}}
    - lpm2
    - grts
    - {name: cube, design: {type: cube, balance: [dist, elev]}}
    - {name: local-cube, design: {type: local-cube, balance: [dist, elev]}}
