# Fitted by REML to 72 values.
model:
  mean: {intercept: 51.34327803599422}
  variance: 44.683687328567
  correlation: {type: spherical, range: 644.0013843318728, nugget: 0.13668059913690608}
