seed: 7
frame: {path: lake.geojson, id: basin, extent: area}
draw:
  n: 30
  design: {type: stratified, by: basin, within: {type: grts, reserve: 3}}
  formats: [gpx, gpkg]
estimate:
  observations: field.csv
  variables: [mussels]
