# Zhang and Thomsen (2005), Figure 5, on Swiss municipalities: the purposive allocation among 26 cantons, against the proportional one.
# The figure is the report's "Chance of being drawn", which is flat where an allocation is proportional.
# The last strategy is their equation (5), which makes the errors equal instead.
seed: 2005
frame: {path: ../data/swiss.csv, id: COM}
model:
  correlation: {type: intracluster, by: CT, rho: 0.5}
compare:
  n: 100
  replicates: 500
  individual: true
  individual-by: CT
  coverage: false
  strategies:
    - {name: proportional, estimator: blup, design: {type: stratified, by: CT, allocation: proportional, minimum: 0}}
    - {name: rho 0.05, estimator: blup, design: {type: stratified, by: CT, allocation: {type: purposive, rho: 0.05}}}
    - {name: rho 0.5, estimator: blup, design: {type: stratified, by: CT, allocation: {type: purposive, rho: 0.5}}}
    - {name: rho 0.95, estimator: blup, design: {type: stratified, by: CT, allocation: {type: purposive, rho: 0.95}}}
    - {name: equal prediction, estimator: blup, design: {type: sampford, probabilities: equal-prediction-units}}
