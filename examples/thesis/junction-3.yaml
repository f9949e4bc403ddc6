# Junction 3 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit simulate examples/thesis/junction-3.yaml --freq 0.5GHz:50GHz:101
version: 1
unit: mm
materials:
  eps1.1: { eps: 1.1, sigma: 1e-6 }
  eps1: { eps: 1, sigma: 1e-6 }
  eps2.55: { eps: 2.55, sigma: 1e-6 }
sections:
  - { radii: [1.84, 2, 3, 5], layers: [eps1.1, eps1, eps1] }
  - { radii: [1.5, 4.84, 5], layers: [eps2.55, eps1] }
