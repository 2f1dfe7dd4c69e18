# A scene for `elaalab emulate --scene`: a user, one scatterer, and something in the way of elements 10 to 16.
seed: 3
snr: 25 dB
user: { range: 2 m, angle: -20 deg, blocked: [10-16] }
scatterers:
  - { range: 1.5 m, angle: 35 deg, gain: 0.5 }
