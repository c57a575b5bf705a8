# The least sample of Swiss municipalities that gives built-up area and woodland to 10% in each of the seven regions.
seed: 1
frame: {path: data/swiss.csv, id: COM}
draw:
  design:
    type: stratified
    by: [REG]
    boundaries: {columns: [Airbat, Surfacesbois], strata: 5}
    allocation:
      type: precision
      targets:
        - {variable: Airbat, cv: 0.1, by: REG}
        - {variable: Surfacesbois, cv: 0.1, by: REG}
