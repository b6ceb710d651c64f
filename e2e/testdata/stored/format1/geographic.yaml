inputs: [{curve: data/track.gpx, points: data/fixes.csv}]
