# A simulated room in which people come and go. Its selector is the plugin in Program.cs.
sweep: { start: 28 GHz, stop: 28.4 GHz, points: 41 }
array: { shape: line, elements: 64, spacing: 5 mm }
points: [clear, { name: scene, repeat: 6 }]
selector: { plugin: relay-board, settle_time: 0 ms }
receiver:
  plugin: simulated
  scene:
    snr: 15 dB
    user: { range: 3 m, angle: 15 deg }
    scatterers: [{ range: 2 m, angle: -35 deg, gain: 0.6 }]
    ising: { beta: -1.3, gamma: -0.08 }
    clear_at: [clear]
