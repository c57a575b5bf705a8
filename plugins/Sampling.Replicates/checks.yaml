# Cases for `sampling plugin check`. A component without one is checked with its default options.
- variance: {type: bootstrap, replicates: 20}
- variance: {type: brr, fay: 0.3}
# Balanced half samples of seven pairs of strata, with one unit drawn from each stratum.
- variance: {type: replicate-weights, columns: [rep1, rep2, rep3, rep4, rep5, rep6, rep7, rep8], scale: 0.125, multipliers: true}
  frame: {path: checks/halves.csv}
  design: {type: stratified, by: half}
  n: 14
