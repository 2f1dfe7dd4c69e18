# A network analyser behind a SCPI switch. Element n is on channel 100 + n.
name: vna-switch

sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 201, if_bandwidth: 10 kHz, power: 0 dBm }
array: { shape: line, elements: 64, spacing: 5 mm }
snapshots: 2

receiver: { plugin: vna, resource: "TCPIP::vna.example::hislip0::INSTR", parameter: S21 }
selector: { plugin: scpi-switch, resource: "TCPIP::switch.example::5025::SOCKET", first_channel: 101, settle_time: 20 ms }
