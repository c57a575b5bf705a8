# The spread and balanced designs side by side, for the zinc of the Meuse sites.
seed: 5
frame: {path: data/meuse.csv, id: site, coordinates: [x, y]}
compare:
  n: 30
  variable: zinc
  replicates: 5000
  strategies:
    - {name: srs, design: srs}
    - {name: grts, design: grts}
    - {name: lpm2, design: lpm2}
    - {name: lpm1, design: lpm1}
    - {name: lcps, design: lcps}
    - {name: scps, design: scps}
    - {name: cube, design: {type: cube, balance: [dist, elev]}}
    - {name: cube with greg, design: {type: cube, balance: [dist, elev]}, estimator: {type: greg, on: [dist, elev]}}
    - {name: local-cube, design: {type: local-cube, balance: [dist, elev]}}
