# Waveguide 3 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit modes examples/thesis/waveguide-3.yaml --freq 20GHz
version: 1
unit: mm
materials:
  eps3_sigma1: { eps: 3, sigma: 1 }
  eps5_sigma1.5: { eps: 5, sigma: 1.5 }
  eps2_sigma0.5: { eps: 2, sigma: 0.5 }
sections:
  - { radii: [1, 5, 10, 15, 20, 30], layers: [eps3_sigma1, eps5_sigma1.5, eps2_sigma0.5, eps3_sigma1, eps2_sigma0.5] }
