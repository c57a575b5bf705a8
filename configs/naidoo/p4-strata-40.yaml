# Naidoo (2013), Table 8.5 at n = 40: the mean rises by 1 in each of n blocks, so each size has a population of its own.
seed: 2013
frame: {path: means.csv, id: unit}
model:
  mean: {block40: 1}
  variance: 1
compare:
  n: 40
  statistic: mean
  method: exact
  baseline: SRSWOR
  strategies:
    - {name: SRSWOR, design: srs}
    - {name: SRSWR, design: srs-with-replacement}
    - {name: STR, design: one-per-block}
    - {name: LSS, design: linear-systematic}
    - {name: FIM, design: fractional-interval}
    - {name: CSS, design: circular-systematic}
    - {name: YEC, design: linear-systematic, estimator: end-corrected}
    - {name: CESS, design: centered-systematic}
    - {name: BSS, design: balanced-systematic}
    - {name: MSS, design: modified-systematic}
    - {name: BMSS, design: balanced-modified-systematic}
    - {name: MLSS2, design: {type: multiple-start, starts: 2}}
    - {name: MLSS3, design: {type: multiple-start, starts: 3}}
    - {name: MBMSS2, design: {type: multiple-start, of: balanced-modified-systematic, starts: 2}}
    - {name: MBMSS3, design: {type: multiple-start, of: balanced-modified-systematic, starts: 3}}
    - {name: PSS, design: partially-systematic}
    - {name: NSS, design: new-systematic}
    - {name: NPSS, design: new-partially-systematic}
    - {name: BRS, design: balanced-random}
    - {name: BMRS, design: balanced-modified-random}
