# yaml-language-server: $schema=start/sweep.schema.json
# How does the running time of the paper's methods grow with the number of points?
#   tcpsm run examples/methods.yaml
#   tcpsm report methods --out methods.html
name: methods
options: {metric: discrete, time_limit: 20s}
inputs:
  - generate: {vertices: 10, points: [25, 50, 100, 200, 400, 800, 1600], noise: 0.3, seed: 1..5}
matrix:
  method: [arrangement, plane-sweep, lattice, adaptive]
