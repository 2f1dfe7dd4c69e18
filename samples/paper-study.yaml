# The simulations of Huang et al., arXiv 2502.21191: their four plots, with every method.
# docs/studies.md lists the values that the paper leaves open.
name: paper

sweep: { start: 30 GHz, stop: 30.00216 GHz, points: 4 }   # four subcarriers, 720 kHz apart
array: { shape: line, elements: 100, spacing: 5 mm }
snapshots: 4

scene:
  seed: 1
  leakage: fresh
  blocked_variance: 0.05
  user: { range: 10 m, angle: 15 deg, gain: 1, blocked: [75-80] }
  scatterers:
    - { range: 6 m, angle: 50 deg, gain: 0.7, blocked: [11-14] }
    - { range: 7 m, angle: -25 deg, gain: 0.5, blocked: [34-38] }

vary:
  key: scene.snr
  values: [-5 dB, 0 dB, 5 dB, 10 dB, 15 dB, 20 dB, 25 dB, 30 dB]
  show: 10 dB   # where the positions and the blockage are drawn

methods: [joint, paper, no-sns, random-sns, polar-omp, known-sns]
trials: 200
