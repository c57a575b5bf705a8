# Cases for `sampling plugin check`. A component without one is checked with its default options.
- variance: {type: bootstrap, replicates: 20}
- variance: {type: brr, fay: 0.3}
- variance: {type: replicate-weights, columns: [size, pi], scale: 0.5}
