# An office 6 m wide: walls, diffuse multipath, a cabinet that scatters, and a person who walks past the array.
name: room

sweep: { start: 26.5 GHz, stop: 29.5 GHz, points: 301 }
array: { shape: line, elements: 128, spacing: 5 mm }
snapshots: 10
estimate: { track: on }

receiver:
  plugin: simulated
  chain: { cable_delay: 4 ns }
  scene:
    snr: 20 dB
    user: { position: [4 m, 0.6 m, 0 m] }
    scatterers:
      - { position: [2.5 m, -1.8 m, 0 m], gain: 0.25 }
    walls:
      - { point: [7 m, 0 m, 0 m], normal: [1, 0.2, 0] }
      - { point: [0 m, 3 m, 0 m], normal: [-0.2, 1, 0], reflection: -0.6 }
      - { point: [0 m, -3 m, 0 m], normal: [-0.2, 1, 0], reflection: -0.4 }
    bounces: 2
    diffuse: { power: -8 dB, decay: 10 ns }
    screens:
      - { centre: [1.4 m, -0.25 m, 0 m], width: 30 cm, walk: [-0.4 m, 1.4 m, 0 m] }
