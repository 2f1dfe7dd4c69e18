# The scene of Huang et al., arXiv 2502.21191: 100 elements at 30 GHz, and three partly blocked paths.
# The paper leaves the gains and the definition of SNR open. Here the SNR is that of the strongest path in one sample.
name: paper

sweep: { start: 30 GHz, stop: 30.00216 GHz, points: 4 }   # four subcarriers, 720 kHz apart
array: { shape: line, elements: 100, spacing: 5 mm }
snapshots: 4

receiver:
  plugin: simulated
  sweep_time: 250 ms   # for each snapshot, so that there is something to watch
  scene:
    seed: 1
    snr: 10 dB
    leakage: fresh
    user: { range: 10 m, angle: 15 deg, gain: 1, blocked: [75-80] }
    scatterers:
      - { range: 6 m, angle: 50 deg, gain: 0.7, blocked: [11-14] }
      - { range: 7 m, angle: -25 deg, gain: 0.5, blocked: [34-38] }
