# Junction 11 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit simulate examples/thesis/junction-11.yaml --freq 24GHz:50GHz:101
version: 1
unit: mm
excitation: TM01
materials:
  eps1: { eps: 1, sigma: 1e-6 }
sections:
  - { radii: [0, 5], layers: [eps1] }
  - { radii: [0, 6], layers: [eps1] }
