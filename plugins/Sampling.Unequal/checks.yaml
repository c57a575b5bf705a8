# Cases for `sampling plugin check`. A component without one is checked with its default options.
- design: {type: poisson, probabilities: {type: pps, size: size}}
- design: {type: sequential-poisson, probabilities: {type: pps, size: size}}
- design: {type: pareto, probabilities: {type: pps, size: size}}
- design: {type: sampford, probabilities: {type: pps, size: size}}
- design: {type: conditional-poisson, probabilities: {type: pps, size: size}}
- design: {type: brewer, probabilities: {type: pps, size: size}}
- design: {type: systematic-pps, probabilities: {type: pps, size: size}}
- design: {type: chromy, probabilities: {type: pps, size: size}}
- design: {type: pps-with-replacement, probabilities: {type: pps, size: size}}
