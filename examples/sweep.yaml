# yaml-language-server: $schema=start/sweep.schema.json
# The paper's Figure 1 and two planted instances, by the paper's own method and by branch and bound.
#   tcpsm run examples/sweep.yaml
name: example
options: {time_limit: 60s}
inputs:
  - {name: figure1, curve: data/figure1-curve.csv, points: data/figure1-points.csv}
  - {name: figure1-all, curve: data/figure1-curve.csv, points: data/figure1-path.csv, options: {cover: all}}
  - name: planted
    generate: {vertices: 8, points: 24, noise: 0.2}
  - name: planted-large
    generate: {vertices: 20, points: 10000, noise: 0.05, motion: rigid}
matrix:
  metric: [discrete, continuous]
  transform: [translation, rigid]
  method: [adaptive, arrangement]
exclude:
  - {method: arrangement, transform: rigid}       # it has no closed form
  - {input: planted-large, method: arrangement}   # its sample could never be finished
  - {input: planted-large, transform: translation}
