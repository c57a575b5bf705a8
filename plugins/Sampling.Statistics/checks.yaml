# Cases for `sampling plugin check`. A component without one is checked with its default options.
- statistic: {type: quantile, p: 0.75}
- statistic: {type: ratio, over: size}
- statistic: {type: cdf, at: 12}
