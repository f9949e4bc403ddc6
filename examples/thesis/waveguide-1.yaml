# Waveguide 1 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit modes examples/thesis/waveguide-1.yaml --freq 20GHz
version: 1
unit: mm
materials:
  eps2.5: { eps: 2.5, sigma: 1e-6 }
  eps3: { eps: 3, sigma: 1e-6 }
  eps3.5: { eps: 3.5, sigma: 1e-6 }
  eps1: { eps: 1, sigma: 1e-6 }
sections:
  - { radii: [1, 3, 5, 10, 15], layers: [eps2.5, eps3, eps3.5, eps1] }
