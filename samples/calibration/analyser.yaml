# One antenna on a simulated rail, and an analyser whose ports are poorly matched. For 'elaalab calibrate solt'.
name: analyser
sweep: { start: 27 GHz, stop: 29 GHz, points: 401 }
array: { shape: line, elements: 64, spacing: 5 mm }
estimate: off

selector: { plugin: simulated-rail, speed: 10 m/s }
receiver:
  plugin: simulated
  parameters: [S21, S11, S12, S22]
  chain: { cable_delay: 15 ns, mismatch: 0.15 }
  scene:
    snr: 30 dB
    user: { range: 2 m, angle: 10 deg, blocked: [40-50] }
