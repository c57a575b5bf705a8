# From a cluster sample of California's schools to a weighted table: see docs/survey-tutorial.md.
survey:
  path: data/apiclus1.csv
  id: snum
  weight: pw
  clusters: [dnum]
  population: [fpc]
estimate:
  variables: [api00]
  statistics: [mean, median]
  by: stype
  differences: [[E, H]]
  weighting:
    - type: calibrate
      function: raking
      totals:
        stype: {E: 4421, H: 755, M: 1018}
        api99: 3914069
