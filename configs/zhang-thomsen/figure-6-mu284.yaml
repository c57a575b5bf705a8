# Zhang and Thomsen (2005), Figure 6, on MU284: allocations of 40 municipalities among the 8 regions.
# The figure's axis is the true correlation. For another point: --set model.correlation.rho=0.5
# Given the allocation every sample has the same error of the total, so only the individual errors gain from more draws.
seed: 2005
frame: {path: ../data/mu284.csv, id: LABEL}
model:
  correlation: {type: intracluster, by: REG, rho: 0.2}
compare:
  n: 40
  replicates: 4000
  individual: true
  individual-by: REG
  coverage: false
  baseline: proportional
  strategies:
    - {name: proportional, estimator: blup, design: {type: stratified, by: REG, allocation: proportional, minimum: 0}}
    - {name: equal, estimator: blup, design: {type: stratified, by: REG, allocation: equal}}
    - {name: constrained equal, estimator: blup, design: {type: stratified, by: REG, allocation: {type: constrained-equal, largest: 2}}}
    - {name: purposive, estimator: blup, design: {type: stratified, by: REG, allocation: {type: purposive, rho: 0.2}}}
