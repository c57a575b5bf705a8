# Shewhart's insulation resistances, with the AR(1) model of Papageorgiou (2016).
# With no variance given, the model's limits use that of the measurements. Add `n: 7` to `chart` for an optimal sample of subgroups.
seed: 42
frame:
  path: data/shewhart.csv
  id: reading
model:
  correlation: {type: ar1, phi: 0.549}
chart:
  variable: megohms
  subgroup: 4
