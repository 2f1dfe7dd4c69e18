# An antenna that is moved by hand along a ruler.
name: vna-manual

sweep: { start: 2.2 GHz, stop: 2.7 GHz, points: 101, if_bandwidth: 1 kHz }
array: { shape: line, elements: 16, spacing: 55 mm }

receiver: { plugin: vna, resource: "TCPIP::cmt.example::5025::SOCKET", dialect: copper-mountain }
selector: { plugin: manual, prompt: "Slide the antenna to mark {element}", settle_time: 3 s }
