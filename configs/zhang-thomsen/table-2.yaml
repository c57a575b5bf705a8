# Zhang and Thomsen (2005), Table 2, on MU284: the take-none units of equal prediction, at a sampling fraction of a fifth.
# The manifest has their number as take_none, and their share of the size as take_none_size_share.
# For another cell: --set draw.n=28 --set draw.design.probabilities.eta=1.5
seed: 2005
frame: {path: ../data/mu284.csv, id: LABEL}
draw:
  n: 57
  design:
    type: sampford
    probabilities: {type: equal-prediction, size: P75, eta: 1}
  save-probabilities: true
