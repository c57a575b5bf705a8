# Zhang and Thomsen (2005), Figure 6: allocations of 3,000 households among 434 municipalities.
# Make the register first: dotnet run configs/zhang-thomsen/register.cs
# The figure's axis is the true correlation. For another point: --set model.correlation.rho=0.5
# Given the allocation every sample has the same error of the total, so only the individual errors gain from more draws.
seed: 2005
frame: {path: register.csv}
model:
  correlation: {type: intracluster, by: municipality, rho: 0.2}
compare:
  n: 3000
  replicates: 100
  individual: true
  individual-by: municipality
  coverage: false
  baseline: proportional
  strategies:
    - {name: proportional, estimator: blup, design: {type: stratified, by: municipality, allocation: proportional, minimum: 0}}
    - {name: equal, estimator: blup, design: {type: stratified, by: municipality, allocation: equal}}
    - {name: constrained equal, estimator: blup, design: {type: stratified, by: municipality, allocation: {type: constrained-equal, largest: 50}}}
    - {name: purposive, estimator: blup, design: {type: stratified, by: municipality, allocation: {type: purposive, rho: 0.2}}}
