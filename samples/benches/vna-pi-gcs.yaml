# A PI motor controller with GCS 2.0, such as a C-863, C-663 or C-884, moves the antenna along a rail.
name: vna-pi-gcs

sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 251, if_bandwidth: 1 kHz }
array: { shape: line, elements: 32, spacing: 5 mm }

receiver: { plugin: vna, resource: "TCPIP::vna.example::hislip0::INSTR" }
selector:
  plugin: serial-stage
  resource: ASRL/dev/ttyUSB0::INSTR   # or TCPIP::host::50000::SOCKET
  baud_rate: 115200
  boot_time: 0 s
  y: { axis: 1, step: 1 mm, first: 20 mm, min: 0 mm, max: 200 mm }

  identify: "*IDN?"
  setup: ["SVO {axis} 1"]      # servo on
  home_command: "FRF {axis}"   # FNL for a stage without a reference switch
  referenced: { query: "FRF? {axis}", yes: "{axis}=1", no: "{axis}=0" }
  move: "MOV {axis} {position:F5}"
  stop: "STP"
  position: { query: "POS? {axis}", reply: "{axis}={position}" }
  # The first hexadecimal digit holds the bits "is referencing" (4) and "in motion" (2).
  status: { query: "SRG? {axis} 1", idle: "{axis} 1=0x[0189]*", moving: "{axis} 1=0x*" }
  lower_limit: { query: "TMN? {axis}", reply: "{axis}={position}" }
  upper_limit: { query: "TMX? {axis}", reply: "{axis}={position}" }
  checks:
    - { query: "ERR?", reply: "0" }   # 10 is a stop, 216 a limit switch, -1024 a motion error
    - { query: "SVO? {axis}", reply: "{axis}=1", when: homed, means: "the servo is off" }
