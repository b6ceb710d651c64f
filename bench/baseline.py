"""The heuristic that people use without tcpsm: differential evolution over a k-d tree.

It minimises the discrete subset distance, evaluates a whole population in one query on all
processors, and prints one JSON object with the value and the time of each seed.
"""
import argparse
import json
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

Array = NDArray[np.float64]


def rotations(angles: Array) -> Array:
    """Returns a matrix for each column: of one angle, or of a rotation vector."""
    if len(angles) == 3:
        return np.asarray(Rotation.from_rotvec(angles.T).as_matrix())
    cos, sin = np.cos(angles[0]), np.sin(angles[0])
    return np.asarray(np.stack([cos, -sin, sin, cos], axis=1).reshape(-1, 2, 2))


def run(curve: Array, points: Array, family: str, scale: tuple[float, float], seed: int) -> float:
    """Returns the distance that one run reaches. Building the tree is part of a run."""
    tree, dim = cKDTree(points), points.shape[1]
    centred = curve - curve.mean(axis=0)
    turns = 0 if family == "translation" else 1 if dim == 2 else 3
    bounds = list(zip(points.min(axis=0), points.max(axis=0))) + [(-np.pi, np.pi)] * turns
    if family == "similarity":
        bounds.append(scale)

    def distances(population: Array) -> Array:
        x = population.reshape(len(bounds), -1)
        placed = centred @ rotations(x[dim:dim + turns]).transpose(0, 2, 1) if turns else centred[None]
        if family == "similarity":
            placed = placed * x[-1][:, None, None]
        placed = placed + x[:dim].T[:, None, :]
        # Threads cost more than they save on a small query.
        nearest, _ = tree.query(placed, workers=-1 if placed.size > 10_000 else 1)
        return np.asarray(nearest.max(axis=1))

    result = differential_evolution(
        distances, bounds, popsize=30, tol=1e-4, seed=seed, polish=False, vectorized=True, updating="deferred")
    return float(result.fun)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("curve", help="CSV with a header")
    parser.add_argument("points", help="CSV with a header")
    parser.add_argument("--transform", choices=["translation", "rigid", "similarity"], default="translation")
    parser.add_argument("--scale", default="0.5:2")
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()
    curve, points = (np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2) for path in (args.curve, args.points))
    least, most = (float(x) for x in args.scale.split(":"))
    values, seconds = [], []
    for seed in range(args.seeds):
        began = time.perf_counter()
        values.append(run(curve, points, args.transform, (least, most), seed))
        seconds.append(time.perf_counter() - began)
    print(json.dumps({"distances": values, "seconds": seconds}))


if __name__ == "__main__":
    main()
