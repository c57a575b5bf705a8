# Cases for `sampling plugin check`. A component without one is checked with its default options.
- probabilities: {type: column, name: pi}
- probabilities: {type: pps, size: size}
- probabilities: {type: pps, size: size, power: 0.5}
- distance: {type: euclidean, columns: [x, y, size], standardise: true}
