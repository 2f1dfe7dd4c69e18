# A planar scan by two Velmex slides on a VXM. It counts motor steps, so 'step' follows from each slide's lead screw.
name: vna-velmex-vxm

sweep: { start: 9 GHz, stop: 11 GHz, points: 251, if_bandwidth: 1 kHz }
array: { shape: grid, rows: 4, columns: 16, spacing: 12.7 mm }

receiver: { plugin: vna, resource: "TCPIP::vna.example::hislip0::INSTR" }
selector:
  plugin: serial-stage
  resource: ASRL/dev/ttyUSB0::INSTR
  baud_rate: 9600
  line_end: cr
  boot_time: 0 s
  travel_timeout: 5 min
  y: { axis: 1, step: 6.35 um, first: 0 mm, min: 0 mm, max: 250 mm }
  z: { axis: 2, step: 6.35 um, first: 0 mm, min: 0 mm, max: 250 mm }

  setup: ["F"]   # on-line, without echo
  # To the negative limit switch, 400 steps back, and zero there.
  home_command: "C,S{axis}M600,I{axis}M-0,I{axis}M400,IA{axis}M-0,R"
  move: "C,S{axis}M2000,IA{axis}M{position:F0},R"
  stop: "K"
  unasked: "^"   # the end of a program
  position: "{axis:XYZT}"
  # V, ~ and ? are answered by one character. The X after each adds a position, which ends the line.
  status: { query: "VX", idle: "R*", moving: "B*" }
  checks:
    - { query: "~X", reply: "\xFF*", when: at_rest, means: "the stop button or another input is pressed" }
    - { query: "?X", reply: "{steady}{position}", when: homed, means: "a limit switch has changed" }
