# A USRP B210 plays the pilot and receives it, behind a switch. A coupler and an attenuator feed the pilot to receive channel 2,
# whose reference makes the array coherent.
name: sdr-usrp

sweep: { start: 2.444 GHz, stop: 2.456375 GHz, points: 100 }   # 125 kHz apart, so the sample rate is 16 MHz
array: { shape: line, elements: 16, spacing: 60 mm }
snapshots: 2

receiver:
  plugin: sdr
  soapy: "driver=uhd,type=b200,num_recv_frames=256,num_send_frames=256"   # deep buffers, against overflows
  antenna: RX2
  gain: 35 dB
  reference_channel: 2
  tx_antenna: TX/RX
  tx_gain: 40 dB
selector: { plugin: mini-circuits, resource: "TCPIP::switch.example::23::SOCKET", slot: 1, type: sp16t }
