# One antenna on a GRBL rail. The rail's X axis runs along the array's y, and element 1 is 20 mm from its zero.
name: vna-grbl

sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 201, if_bandwidth: 1 kHz, power: 0 dBm }
array: { shape: line, elements: 96, spacing: 5 mm }

receiver: { plugin: vna, resource: "TCPIP::vna.example::INSTR" }
selector:
  plugin: grbl
  resource: ASRL/dev/ttyUSB0::INSTR   # on Windows, ASRL3::INSTR or COM3
  y: { axis: X, first: 20 mm, min: 0 mm, max: 600 mm }
  speed: 20 mm/s
  settle_time: 300 ms

drift: { element: 1, every: 32 }
