# Too large for the memory of the workers that it was given.
inputs: [{generate: {points: 20000000, dimension: 5}}]
