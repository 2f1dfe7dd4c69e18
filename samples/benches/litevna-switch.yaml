# A LiteVNA behind a Mini-Circuits switch. For a NanoVNA V2, write 'dialect: nanovna-v2' and stay below 3 GHz, or 4.4 GHz on a Plus4.
# Its sweeps are raw, so calibrate back to back before a real run.
name: litevna-switch

sweep: { start: 5.2 GHz, stop: 5.9 GHz, points: 101, averages: 2 }
array: { shape: line, elements: 16, spacing: 25 mm }

receiver: { plugin: vna, resource: ASRL/dev/ttyACM0::INSTR, dialect: litevna }
selector: { plugin: mini-circuits, resource: "TCPIP::switch.example::23::SOCKET", type: sp16t }
