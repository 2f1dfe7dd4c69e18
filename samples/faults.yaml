# A simulated bench with one of each fault that the quality checks look for.
name: faults

sweep: { start: 27 GHz, stop: 28 GHz, points: 101 }
array: { shape: line, elements: 128, spacing: 5 mm }
snapshots: 2
order: element
drift: { element: 1, every: 16 }

receiver:
  plugin: simulated
  scene:
    snr: 20 dB
    user: { range: 4 m, angle: 15 deg }
    scatterers:
      - { range: 3 m, angle: -40 deg, gain: 0.5 }
  chain: { drift: 40 deg }
  faults:
    - { kind: dead, elements: 12 }
    - { kind: stuck, elements: 30-32 }
    - { kind: drop, elements: 50-58 }
    - { kind: overload, elements: 75 }
    - { kind: noise, elements: 100-110 }
    - { kind: timeout, rate: 1% }

selector: { plugin: simulated-switch }
