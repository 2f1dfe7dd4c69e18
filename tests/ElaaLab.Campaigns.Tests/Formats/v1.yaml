format_version: 1
name: v1
sweep: { start: 27 GHz, stop: 27.02 GHz, points: 3, if_bandwidth: 1 kHz, power: 0 dBm, averages: 1 }
array: { shape: line, elements: 4, spacing: 5 mm }
snapshots: 2
order: element
retries: 1
receiver:
  plugin: simulated
  scene: { user: { range: 2 m, angle: 20 deg, blocked: [2] } }
  faults: [{ kind: failure, after: 5 }]
selector: { plugin: simulated-switch }
points: [{ name: v1 }]
checks: { min_snr: -3 dB, max_drop: 18 dB, max_drift: 10 deg }
estimate: { enabled: false, live: false, method: joint, paths: 1 }
