# Captures of a two-channel SDR, made by its own software, one for each element. Channel 2 is cabled to the transmitter.
name: sdr-replay

sweep: { start: 5.775 GHz, stop: 5.8245 GHz, points: 100 }   # 500 kHz apart, so the sample rate is 64 MHz
array: { shape: line, elements: 48, spacing: 25 mm }

receiver:
  plugin: sdr
  save_pilot: pilots/sdr-replay
  replay: "captures/element-{element:D2}.sigmf-meta"
  reference_channel: 2
