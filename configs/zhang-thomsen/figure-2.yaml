# Zhang and Thomsen (2005), Figure 2, on MU284: constrained equal prediction (cep) against pps, root-pps and the cut-off.
# As in the paper, a fifth of the units are drawn, and each cep design takes as many with certainty as its rival does.
# The figure's axis is the true power of the variance. For another point: --set model.variance.power=0.5
seed: 2005
frame: {path: ../data/mu284.csv, id: LABEL}
model:
  mean: [P75]
  variance: {size: P75, power: 1.5}
compare:
  n: 57
  replicates: 4000
  individual: true
  coverage: false
  baseline: pps
  strategies:
    - {name: root-pps, estimator: blup, design: {type: sampford, probabilities: {type: pps, size: P75, power: 0.5}}}
    - {name: cep eta 1 with 1 take-all, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction, size: P75, eta: 1, take-all: 1}}}
    - {name: pps, estimator: blup, design: {type: sampford, probabilities: {type: pps, size: P75}}}
    - {name: cep eta 1 with 4 take-all, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction, size: P75, eta: 1, take-all: 4}}}
    - {name: cep eta 2 with 4 take-all, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction, size: P75, eta: 2, take-all: 4}}}
    - {name: largest, estimator: blup, design: {type: largest, size: P75}}
