# Zhang and Thomsen (2005), Figure 1, on MU284: each unit's probability and error of prediction, against its size.
seed: 2005
frame: {path: ../data/mu284.csv, id: LABEL}
model:
  mean: [P75]
  variance: {size: P75, power: 1.5}
compare:
  n: 57
  replicates: 2000
  individual: true
  individual-against: P75
  coverage: false
  strategies:
    - {name: pps, estimator: blup, design: {type: sampford, probabilities: {type: pps, size: P75}}}
    - {name: cep eta 1, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction, size: P75, eta: 1, take-all: 4}}}
    - {name: cep eta 1.5, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction, size: P75, eta: 1.5, take-all: 4}}}
    - {name: cep eta 2, estimator: blup, design: {type: sampford, probabilities: {type: equal-prediction, size: P75, eta: 2, take-all: 4}}}
    - {name: largest, estimator: blup, design: {type: largest, size: P75}}
