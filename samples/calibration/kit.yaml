# A made-up 3.5 mm kit. Copy the numbers from your own kit's data sheet, each with the unit of its column.
name: example
impedance: 50 ohm
max_frequency: 26.5 GHz

# In Keysight's units
open:
  delay: 30 ps
  loss: 2.2 Gohm/s
  c0: 50e-15 F
  c1: -300e-27 F/Hz
  c2: 20e-36 F/Hz^2
  c3: -0.2e-45 F/Hz^3

# In R&S's units
short:
  length: 9.5 mm
  loss: 0.012 dB/sqrt(GHz)
  z0: 49.9 ohm
  l0: 2 pH
  l1: -0.1 pH/GHz
  l2: 0.002 pH/GHz^2
  l3: -0.00001 pH/GHz^3

load:
  resistance: 50.2 ohm
  l0: 5 pH
  c0: 3 fF
thru:
  length: 17.4 mm
  loss: 0.0065 dB/sqrt(GHz)
