# PTFE that fills 40 mm of a 7 mm copper line.
#   coaxfit simulate examples/ptfe-in-copper.yaml --freq 1GHz:18GHz:201 --out ptfe.s2p
version: 1
unit: mm
wall: { conductivity: 5.8e7 }
materials:
  sample: { eps: 2.05-0.0005j }
sections:
  - { diameters: [3.04, 7], layers: [air], length: 30 }
  - { diameters: [3.04, 7], layers: [sample], length: 40 }
  - { diameters: [3.04, 7], layers: [air], length: 30 }
