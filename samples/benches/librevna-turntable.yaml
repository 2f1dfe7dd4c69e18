# An antenna on the arm of a turntable, whose GRBL axis counts degrees. The cable allows one turn.
# A stock GRBL homes at its + end, so the readings are negative. Set $22=1, and $130=360 so that homing searches a whole turn.
name: librevna-turntable

sweep: { start: 5 GHz, stop: 6 GHz, points: 101, if_bandwidth: 1 kHz, power: -10 dBm }
array: { shape: circle, elements: 72, radius: 250 mm }

receiver: { plugin: vna, resource: "TCPIP::librevna.example::19542::SOCKET" }
selector:
  plugin: grbl
  resource: ASRL/dev/ttyUSB0::INSTR
  turntable: { axis: X, first: -357 deg, min: -360 deg, max: 0 deg }
  # home_command: $HX   # for a lone turntable: $H homes Z first, and needs a switch on Z, X and Y
  turn_speed: 20 deg/s
