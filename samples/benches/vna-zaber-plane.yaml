# A planar scan by two Zaber stages on one chain, with a ZNA on GPIB, which needs an installed VISA library.
name: vna-zaber-plane

sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 101, if_bandwidth: 1 kHz, averages: 2 }
array: { shape: grid, rows: 8, columns: 16, spacing: 5 mm }

receiver: { plugin: vna, resource: "GPIB0::20::INSTR", dialect: rohde-schwarz }
selector:
  plugin: zaber
  resource: ASRL/dev/ttyUSB0::INSTR
  y: { device: 1, step: 0.047625 um, first: 10 mm }
  z: { device: 2, step: 0.047625 um, first: 10 mm }
