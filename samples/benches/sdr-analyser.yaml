# An OFDM sounder: a generator loops the pilot, and a signal analyser captures it behind a Mini-Circuits SP16T.
# The two share a 10 MHz clock, and the generator's marker triggers the analyser, so the array is coherent.
name: sdr-analyser

sweep: { start: 3.45 GHz, stop: 3.5495 GHz, points: 200 }   # 500 kHz apart, so the sample rate is 128 MHz
array: { shape: line, elements: 16, spacing: 42 mm }
snapshots: 2

receiver:
  plugin: sdr
  resource: "TCPIP::fsw.example::hislip0::INSTR"
  save_pilot: pilots/sdr-analyser
  shared_clock: true
  trigger: external
  reference_level: -10 dBm
selector: { plugin: mini-circuits, resource: "TCPIP::switch.example::23::SOCKET", slot: 1, type: sp16t }
