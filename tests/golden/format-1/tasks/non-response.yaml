seed: 7
frame: {path: plots.csv, id: plot, coordinates: [x, y]}
draw: {n: 24, design: {type: stratified, by: zone}}
estimate: {variables: [height], observations: field.csv, missing: reweight, by: cover}
