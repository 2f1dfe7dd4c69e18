# The paper's scene at 10 dB, with more and more of the array in shadow.
# In each trial, each path loses one stretch of elements at a place of its own.
name: blockage

sweep: { start: 30 GHz, stop: 30.00216 GHz, points: 4 }
array: { shape: line, elements: 100, spacing: 5 mm }
snapshots: 4

scene:
  seed: 1
  snr: 10 dB
  leakage: fresh
  user: { range: 10 m, angle: 15 deg, gain: 1 }
  scatterers:
    - { range: 6 m, angle: 50 deg, gain: 0.7 }
    - { range: 7 m, angle: -25 deg, gain: 0.5 }

vary:
  key: scene.blocked_share
  values: [0 %, 10 %, 20 %, 30 %, 40 %, 50 %]
  show: 30 %

methods: [joint, paper, no-sns, random-sns, polar-omp, known-sns]
trials: 200
