# A night's work in about half a minute, without hardware: two antennas on a rail, a transmitter on another, and short scans.
name: night
notes: |
  The corridor on the second floor.
  The door stays shut.
metadata:
  operator: night shift
  antenna: { model: open waveguide, height: 1.5 m }

sweep: { start: 27 GHz, stop: 29 GHz, points: 201 }
array: { shape: line, elements: 384, spacing: 5 mm }
until: { position_sigma: 10 mm }

receiver:
  plugin: simulated
  channels: 2
  sweep_time: 5 ms
  scene:
    snr: 10 dB
    user: { range: 4 m, blocked: [81-130] }
    scatterers:
      - { range: 3 m, angle: 50 deg, gain: 0.6 }

# The antennas are 960 mm apart on one carriage, so each covers half of the array.
channels: blocks
selector: { plugin: simulated-rail, speed: 20 m/s }

transmitter:
  selector: { plugin: simulated-rail, speed: 2 m/s }
  positions: [[4 m, -1 m, 0 m], [4 m, 1 m, 0 m]]

start: 2 s
retry_for: 30 min

points:
  - { name: survey }
  - { name: high, transmitter: 1, sweep: { start: 28 GHz, stop: 30 GHz } }
  - { name: watch, transmitter: 2, repeat: 2, every: 8 s }

# Any program will do. It finds the details in variables such as ELAALAB_MESSAGE.
hooks:
  finished: [hostname]
