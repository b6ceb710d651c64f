options: {metric: discrete, transform: rigid}
inputs:
  - generate: {vertices: 6, points: 400, dimension: 3, motion: rigid, noise: 0.1, seed: 2}
