# A search stands still while it has no coordinator, so it is within its time limit at any later date.
options: {metric: discrete, transform: rigid, time_limit: 10m}
inputs:
  - generate: {vertices: 4, points: 12, motion: rigid}
  - generate: {vertices: 6, points: 400, dimension: 3, motion: rigid, noise: 0.1}
  - {curve: data/figure1-curve.csv, points: data/figure1-points.csv, options: {metric: continuous, transform: translation}}
  - generate: {vertices: 5, points: 20, motion: rigid, seed: 1..2}
