# An antenna on the arm of a turntable, whose GRBL axis counts degrees. The cable allows one turn.
name: librevna-turntable

sweep: { start: 5 GHz, stop: 6 GHz, points: 101, if_bandwidth: 1 kHz, power: -10 dBm }
array: { shape: circle, elements: 72, radius: 250 mm }

receiver: { plugin: vna, resource: "TCPIP::librevna.example::19542::SOCKET" }
selector:
  plugin: grbl
  resource: ASRL/dev/ttyUSB0::INSTR
  turntable: { axis: X, min: 0 deg, max: 360 deg }
  turn_speed: 20 deg/s
