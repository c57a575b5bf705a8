# Cases for `sampling plugin check`. A component without one is checked with its default options.
- {design: balanced-modified-random, n: 8}
- {estimator: partially-systematic, design: partially-systematic, frame: {units: 24}, n: 8}
- {variance: wu, estimator: partially-systematic, design: partially-systematic, frame: {units: 24}, n: 8}
- {variance: nine-point-contrast, design: linear-systematic, frame: {units: 48}, n: 12}
- {variance: replicate, design: multiple-start, frame: {units: 24}, n: 6}
