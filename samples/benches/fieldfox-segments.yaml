# A FieldFox that sweeps two bands and leaves out the gap between them. It has no table of segments, so they are swept in turn.
name: fieldfox-segments

sweep:
  segments:
    - { start: 3.3 GHz, stop: 3.8 GHz, points: 101 }
    - { start: 4.4 GHz, stop: 5 GHz, points: 121 }
  if_bandwidth: 10 kHz
  power: -15 dBm
array: { shape: line, elements: 32, spacing: 30 mm }

receiver: { plugin: vna, resource: "TCPIP::fieldfox.example::5025::SOCKET", dialect: fieldfox }
selector: { plugin: scpi-switch, resource: "TCPIP::switch.example::5025::SOCKET", first_channel: 101 }
