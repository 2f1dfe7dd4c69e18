# A NanoVNA behind a home-made switch, whose controller counts its channels from 0.
name: nanovna-arduino

sweep: { start: 700 MHz, stop: 900 MHz, points: 101, if_bandwidth: 1 kHz }
array: { shape: line, elements: 16, spacing: 160 mm }

receiver: { plugin: vna, resource: ASRL/dev/ttyACM0::INSTR }
selector:
  plugin: serial-switch
  resource: ASRL/dev/ttyUSB0::INSTR
  baud_rate: 9600
  first_channel: 0
  select: "SEL {channel}"
  reply: OK
  query: "SEL?"
  off: "OFF"
