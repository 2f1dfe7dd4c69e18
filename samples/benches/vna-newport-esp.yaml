# A Newport ESP300 or ESP301 moves the antenna along a rail. The ESP301's USB port runs at 921600 baud.
name: vna-newport-esp

sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 251, if_bandwidth: 1 kHz }
array: { shape: line, elements: 32, spacing: 5 mm }

receiver: { plugin: vna, resource: "TCPIP::vna.example::hislip0::INSTR" }
selector:
  plugin: serial-stage
  resource: ASRL/dev/ttyUSB0::INSTR
  baud_rate: 19200
  line_end: cr
  boot_time: 0 s
  timeout: 10 s   # it is silent for up to 5 s after hitting a limit switch
  y: { axis: 1, step: 1 mm, first: -80 mm, min: -100 mm, max: 100 mm }

  identify: "VE?"
  setup: ["{axis}MO"]   # motor on
  home_command: "{axis}OR"
  home_reading: 0       # the axis's home preset, SH
  move: "{axis}PA{position:F5}"
  stop: "{axis}ST"
  position: "{axis}TP?"
  status: { query: "{axis}MD?", idle: "1", moving: "0" }
  lower_limit: "{axis}SL?"
  upper_limit: "{axis}SR?"
  checks:
    - { query: "TB?", reply: "0,*" }
    - { query: "{axis}SN?", reply: "2", when: at_rest, means: "the axis's unit is not the millimetre" }   # 7 is the degree
    - { query: "{axis}MO?", reply: "1", when: at_rest, means: "the motor is off, as after a stop or a restart" }
    - { query: "PH", reply: "{steady}H,*", when: homed, means: "a limit switch or a fault input has changed" }
