# yaml-language-server: $schema=sweep.schema.json
#
# A sweep runs every input with every combination of options, and stores the results under its name.
#   tcpsm run sweep.yaml                    again after a change, it runs only what is new
#   tcpsm report NAME --out report.html
name: start

# For every instance: the options of tcpsm solve, with _ for -.
options:
  transform: rigid      # or none, translation, rotation, scaling, similarity, affine
  time_limit: 10s       # then the best so far is stored, and tcpsm retry goes on from it

# Paths are relative to this file. Each may be a glob or a list, and may have a selector after #.
inputs:
  # A random curve, hidden among points with some noise. Each seed is a repeat.
  - generate: {vertices: 8, points: [50, 200], noise: [0.05, 0.2, 0.4], motion: rigid, seed: 1..5}

  # Your own curve instead, with the noise in its units:
  # - generate: {curve: mine.csv, points: 500, noise: [0.01, 0.1], motion: rigid, seed: 1..20}

  # A curve among your points, and the three best places for it:
  # - {curve: mine.csv, points: cloud.csv, options: {top: 3}}

  # Each curve of a file against other curves, with labels to query by:
  # - {curve: 'sketches.geojson#curve=*', against: letters/*.txt, labels: {writer: 3}}

# Every combination of these values is run.
matrix:
  metric: [discrete, continuous]

# Combinations to leave out:
# exclude:
#   - {metric: continuous, points: 200}
