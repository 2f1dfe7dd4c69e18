format_version: 1
name: v1
notes: Cut off in its second pass.
metadata: { mast: { height: 1.2 m } }
sweep: { start: 27 GHz, stop: 27.02 GHz, points: 3 }
array: { shape: line, elements: 32, spacing: 5 mm }
order: passes
receiver:
  plugin: simulated
  scene: { user: { range: 2 m, angle: 20 deg, blocked: [2] } }
  faults: [{ kind: failure, after: 20 }]
selector: { plugin: simulated-switch }
estimate: off
