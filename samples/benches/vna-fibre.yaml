# Port 1 feeds a distant antenna over fibre. A second fibre brings a sample of the same signal back to port 4, so that the ratio
# of the receivers at ports 2 and 4 holds little of the link's drift.
name: vna-fibre

sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 201, if_bandwidth: 10 kHz, power: -10 dBm }
array: { shape: line, elements: 32, spacing: 5 mm }

receiver: { plugin: vna, resource: "TCPIP::vna.example::hislip0::INSTR", parameter: "B/D,1" }
selector: { plugin: scpi-switch, resource: "TCPIP::switch.example::5025::SOCKET", first_channel: 101 }
