# Every key of a sweep file, every option, and every status that an answer can have but failed.
name: finished, Üngör's
options: {time_limit: 10m}
inputs:
  - {name: figure1, curve: data/figure1-curve.csv, points: data/figure1-points.csv}
  - name: all
    curve: data/figure1-curve.csv
    points: [data/figure1-path.csv]
    options: {cover: all, transform: rigid, reflect: true, tolerance: 1e-3}
  - curve: data/letter-*.csv
    points: data/survey.csv#columns=east,north
    options: {metric: discrete, transform: scaling, scale: "0.8:1.25", pivot: [1, 0.5]}
  - {name: "yes", curve: data/letter-a.csv, points: data/survey.csv, options: {metric: discrete, method: plane-sweep, epsilon: 0.5}}
  - {name: "no", curve: data/letter-a.csv, points: data/survey.csv, options: {metric: continuous, method: arrangement, epsilon: 0.01}}
  - {name: lattice, curve: data/letter-a.csv, points: data/survey.csv, options: {metric: discrete, method: lattice, approx: 0.5}}
  - name: unsure
    curve: data/letter-a.csv
    points: data/survey.csv
    options: {metric: discrete, method: lattice, approx: 0.9, epsilon: 0.11}
  - generate: {vertices: 4, points: 12, noise: 0.1..0.2 step 0.1, seed: 1..2}
  - name: solid
    generate: {vertices: 4, points: 10, dimension: 3, motion: rigid, noise: 0.01}
    options: {metric: discrete, transform: rigid}
  - name: stopped
    generate: {vertices: 12, points: 500, dimension: 3, motion: none, noise: 0.5}
    options: {metric: continuous, transform: affine, time_limit: 100ms}
matrix:
  metric: [discrete, continuous]
exclude:
  - {input: generated, metric: continuous, seed: [2]}
  - {input: generated, metric: discrete, seed: 1}
