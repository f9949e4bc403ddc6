# Junction 6 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit simulate examples/thesis/junction-6.yaml --freq 0.5GHz:50GHz:101
version: 1
unit: mm
materials:
  eps2.55: { eps: 2.55, sigma: 1e-6 }
  eps1: { eps: 1, sigma: 1e-6 }
sections:
  - { radii: [1.84, 3, 4, 5], layers: [eps2.55, eps1, eps2.55] }
  - { radii: [1.84, 3, 6], layers: [eps2.55, eps1] }
