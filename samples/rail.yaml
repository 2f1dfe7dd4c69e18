# One antenna on a simulated rail, paced to about 10 s. Kill it at any moment, then run it again with --resume.
name: rail

sweep: { start: 27 GHz, stop: 29 GHz, points: 201 }
array: { shape: line, elements: 128, spacing: 5 mm }
snapshots: 2

receiver:
  plugin: simulated
  sweep_time: 15 ms
  scene:
    seed: 7
    snr: 10 dB
    user: { range: 4 m, angle: 15 deg, blocked: [81-104] }
    scatterers:
      - { range: 3 m, angle: 50 deg, gain: 0.6, blocked: [11-25] }
      - { range: 5 m, angle: -25 deg, gain: 0.4, blocked: [45-60] }

selector: { plugin: simulated-rail, speed: 200 mm/s, settle: 15 ms }
