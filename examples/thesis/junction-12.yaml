# Junction 12 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit simulate examples/thesis/junction-12.yaml --freq 16GHz:50GHz:101
version: 1
unit: mm
excitation: TM01
materials:
  eps2.55: { eps: 2.55, sigma: 1e-6 }
sections:
  - { radii: [0, 5], layers: [eps2.55] }
  - { radii: [0, 6], layers: [eps2.55] }
