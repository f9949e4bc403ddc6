# Junction 2 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit simulate examples/thesis/junction-2.yaml --freq 0.5GHz:50GHz:101
version: 1
unit: mm
materials:
  eps1.001: { eps: 1.001, sigma: 1e-6 }
  eps1: { eps: 1, sigma: 1e-6 }
sections:
  - { radii: [1.84, 2, 5], layers: [eps1.001, eps1] }
  - { radii: [1.5, 2, 5], layers: [eps1.001, eps1] }
