# Four posts or chair legs, as absorbing strips 6 cm wide, anywhere from 0.1 to 0.5 m in front of the array.
name: posts
sweep: { start: 27.9 GHz, stop: 28.1 GHz, points: 5 }
array: { shape: line, elements: 256, spacing: 5 mm }
points: [clear, { name: scene, repeat: 100 }]
estimate: off
checks: off
receiver:
  plugin: simulated
  scene:
    snr: 40 dB
    user: { range: 6 m }
    clear_at: [clear]
    screens:
      - { centre: [0.3 m, 0, 0], wander: [0.2 m, 1 m, 0], width: 6 cm }
      - { centre: [0.3 m, 0, 0], wander: [0.2 m, 1 m, 0], width: 6 cm }
      - { centre: [0.3 m, 0, 0], wander: [0.2 m, 1 m, 0], width: 6 cm }
      - { centre: [0.3 m, 0, 0], wander: [0.2 m, 1 m, 0], width: 6 cm }
