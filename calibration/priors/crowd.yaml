# Five people, as absorbing strips 0.4 m wide, anywhere from 0.5 to 3.5 m in front of the array.
name: crowd
sweep: { start: 27.9 GHz, stop: 28.1 GHz, points: 5 }
array: { shape: line, elements: 256, spacing: 5 mm }
points: [clear, { name: scene, repeat: 200 }]
estimate: off
checks: off
receiver:
  plugin: simulated
  scene:
    snr: 40 dB
    user: { range: 6 m }
    clear_at: [clear]
    screens:
      - { centre: [2 m, 0, 0], wander: [1.5 m, 2.5 m, 0], width: 0.4 m }
      - { centre: [2 m, 0, 0], wander: [1.5 m, 2.5 m, 0], width: 0.4 m }
      - { centre: [2 m, 0, 0], wander: [1.5 m, 2.5 m, 0], width: 0.4 m }
      - { centre: [2 m, 0, 0], wander: [1.5 m, 2.5 m, 0], width: 0.4 m }
      - { centre: [2 m, 0, 0], wander: [1.5 m, 2.5 m, 0], width: 0.4 m }
