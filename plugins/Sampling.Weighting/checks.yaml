# Cases for `sampling plugin check`. A component without one is checked with its default options.
- adjustment: {type: rake, totals: [stratum]}
- adjustment: {type: calibrate, totals: [stratum, size]}
- adjustment: {type: calibrate, totals: [stratum, size], function: logit, bounds: [0.2, 4]}
- adjustment: {type: trim, times-median: 3}
