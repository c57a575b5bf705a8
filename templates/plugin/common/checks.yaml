# Cases for `sampling plugin check`. A component without one is checked with its default options.
# The key names the kind: design, estimator, variance, correlation, weights, probabilities, distance, allocation, format or task.
#
# - design: {type: my-component, some-option: 3}
#   frame: {path: checks/units.csv, coordinates: [x, y]}    # by default, standard frames
#   n: 10
