# A campaign that needs no hardware. 'elaalab run THIS --dry-run' checks it, and 'elaalab devices' lists every plugin's keys.
name: first

sweep: { start: 27 GHz, stop: 28 GHz, points: 101, if_bandwidth: 1 kHz, power: 0 dBm }
array: { shape: line, elements: 96, spacing: 5 mm }   # or grid, circle, or a file of positions
snapshots: 2

receiver:
  plugin: simulated
  scene:
    seed: 1
    snr: 15 dB
    user: { range: 4 m, angle: 10 deg, blocked: [60-75] }
    scatterers:
      - { range: 3 m, angle: -35 deg, gain: 0.5, blocked: [11-20] }
selector: { plugin: simulated-rail }

# For a real bench, replace those two keys:
# receiver: { plugin: vna, resource: "TCPIP::vna.example::hislip0::INSTR", parameter: S21 }
# selector: { plugin: scpi-switch, resource: "TCPIP::switch.example::5025::SOCKET" }

# Optional:
# calibration: back-to-back.cal.h5
# drift: { element: 1, every: 20 }
# points:
#   - { name: clear }
#   - { name: person, prompt: Stand on the mark }
# estimate: { prior: office.json }
