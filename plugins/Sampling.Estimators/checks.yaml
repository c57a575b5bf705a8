# Cases for `sampling plugin check`. A component without one is checked with its default options.
- estimator: {type: greg, on: size}
- estimator: ratio
- estimator: {type: ratio, on: size}
- estimator: hansen-hurwitz
  design: {type: pps-with-replacement, probabilities: {type: pps, size: size}}
- variance: with-replacement
  design: {type: pps-with-replacement, probabilities: {type: pps, size: size}}
- variance: balanced
  design: {type: cube, balance: size}
  n: 6
