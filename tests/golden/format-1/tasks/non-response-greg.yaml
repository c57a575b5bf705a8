seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 24, design: scps}
estimate: {variables: [height], observations: field.csv, missing: {classes: [zone]}, estimator: {type: greg, on: [area]}}
