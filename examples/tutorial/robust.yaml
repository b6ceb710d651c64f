# yaml-language-server: $schema=sweep.schema.json
# How much noise does the hook stand, when one of its vertices is wrong too?
options: {metric: discrete, transform: similarity, scale: 0.6:1.6, time_limit: 30s}
inputs:
  - generate: {curve: hook.csv, points: 30, noise: [0.1, 0.4, 0.8, 1.2, 1.6, 2], motion: similarity, spikes: 1, seed: 1..10}
matrix:
  outliers: [0, 1]
