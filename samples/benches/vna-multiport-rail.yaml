# A four-port analyser. Port 1 transmits, and three antennas on one carriage, 16 elements apart, are on ports 2 to 4.
# The rail travels a third of the array.
name: vna-multiport-rail

sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 201, if_bandwidth: 1 kHz, power: 0 dBm }
array: { shape: line, elements: 48, spacing: 5 mm }
channels: blocks   # S21 has elements 1 to 16, S31 has 17 to 32, and S41 the rest

receiver: { plugin: vna, resource: "TCPIP::vna.example::hislip0::INSTR", channels: [S21, S31, S41] }
selector:
  plugin: grbl
  resource: ASRL/dev/ttyUSB0::INSTR
  y: { axis: X, first: -185 mm, min: -195 mm, max: -5 mm }
