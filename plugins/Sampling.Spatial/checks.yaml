# Cases for `sampling plugin check`. A component without one is checked with its default options.
- design: {type: correlated-poisson, probabilities: {type: pps, size: size}}
- design: {type: scps, probabilities: {type: pps, size: size}}
- design: {type: scps, weights: gaussian, order: random, probabilities: {type: pps, size: size}}
- design: {type: lcps, probabilities: {type: pps, size: size}}
- design: {type: lpm1, probabilities: {type: pps, size: size}}
- design: {type: lpm2, probabilities: {type: pps, size: size}}
- design: {type: grts, probabilities: {type: pps, size: size}}
- design: {type: cube, balance: [x, y], probabilities: {type: pps, size: size}}
- design: {type: local-cube, balance: [value], probabilities: {type: pps, size: size}}
