# Waveguide 4 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit modes examples/thesis/waveguide-4.yaml --freq 20GHz
version: 1
unit: mm
materials:
  eps2.55_sigma1: { eps: 2.55, sigma: 1 }
  eps4_sigma1: { eps: 4, sigma: 1 }
sections:
  - radii: [0, 5, 10, 15, 20, 25, 30]
    layers: [eps2.55_sigma1, eps4_sigma1, eps2.55_sigma1, eps4_sigma1, eps2.55_sigma1, eps4_sigma1]
