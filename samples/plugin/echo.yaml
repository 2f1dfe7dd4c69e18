name: echo
sweep: { start: 27 GHz, stop: 28 GHz, points: 101 }
array: { shape: line, elements: 65, spacing: 5 mm }
receiver: { plugin: echo, distance: 2 m }
