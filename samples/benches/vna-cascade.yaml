# Sixteen elements behind two levels of Mini-Circuits SP4T switches. Switches of one box share its connection.
name: vna-cascade

sweep: { start: 3.3 GHz, stop: 3.8 GHz, points: 101, if_bandwidth: 10 kHz }
array: { shape: line, elements: 16, spacing: 39 mm }
snapshots: 4
order: snapshot

receiver: { plugin: vna, resource: "TCPIP::shockline.example::5001::SOCKET" }
selector:
  plugin: cascade
  levels:
    - ports: 4
      mini_circuits: { resource: "http://trunk.example" }
    - ports: 4
      mini_circuits:
        - { resource: "TCPIP::left.example::23::SOCKET", switch: A }
        - { resource: "TCPIP::left.example::23::SOCKET", switch: B }
        - { resource: "TCPIP::right.example::23::SOCKET", switch: A }
        - { resource: "TCPIP::right.example::23::SOCKET", switch: B }
