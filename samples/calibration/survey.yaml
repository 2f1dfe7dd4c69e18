# A simulated switch with unequal cables and drift, in a room where people come and go.
# Calibrate first: elaalab calibrate back-to-back survey.yaml --attenuator 30dB --yes --out switch.cal.h5
name: survey
sweep: { start: 28 GHz, stop: 28.4 GHz, points: 41, if_bandwidth: 1 kHz, power: 0 dBm }
array: { shape: line, elements: 64, spacing: 5 mm }
snapshots: 2
order: snapshot

calibration: switch.cal.h5
drift: { element: 32, every: 8 }

points:
  - { name: clear, prompt: Empty the room }
  - { name: scene, repeat: 40 }
  - { name: fresh }
estimate: off

selector: { plugin: simulated-switch }
receiver:
  plugin: simulated
  chain: { cable_delay: 12 ns, port_delay: 2 ns, port_gain: 2 dB, port_phase: 180 deg, drift: 40 deg }
  scene:
    snr: 15 dB
    user: { range: 3 m, angle: 15 deg }
    scatterers:
      - { range: 2 m, angle: -35 deg, gain: 0.6 }
    ising: { beta: -1.3, gamma: -0.08 }
    clear_at: [clear]
