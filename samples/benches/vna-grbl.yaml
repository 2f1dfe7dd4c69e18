# One antenna on a GRBL rail, whose X axis runs along the array's y. A stock GRBL homes at its + end and travels from -200 mm
# to 0 ($130 is the length), so the readings are negative. Homing must be enabled ($22=1).
name: vna-grbl

sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 201, if_bandwidth: 1 kHz, power: 0 dBm }
array: { shape: line, elements: 36, spacing: 5 mm }

receiver: { plugin: vna, resource: "TCPIP::vna.example::INSTR" }
selector:
  plugin: grbl
  resource: ASRL/dev/ttyUSB0::INSTR   # on Windows, ASRL3::INSTR or COM3
  y: { axis: X, first: -185 mm, min: -195 mm, max: -5 mm }
  # home_command: $HX                 # for a lone rail: $H homes Z first, and needs a switch on Z, X and Y
  speed: 20 mm/s
  settle_time: 300 ms

drift: { element: 1, every: 12 }
