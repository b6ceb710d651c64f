# yaml-language-server: $schema=start/sweep.schema.json
# How much noise can a planted curve take before some other placement fits better?
#   tcpsm run examples/noise.yaml
#   tcpsm report noise --out noise.html
# The points are about 1 apart.
name: noise
options: {time_limit: 10s}
inputs:
  - generate: {vertices: [5, 12], points: 400, noise: 0.1..0.9 step 0.2, seed: 1..20}
matrix:
  metric: [discrete, continuous]
