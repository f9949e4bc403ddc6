# Simulation 1 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit modes examples/thesis/simulation-1.yaml --freq 80GHz
version: 1
unit: mm
materials:
  eps4_sigma0.1: { eps: 4, sigma: 0.1 }
  eps2_sigma1: { eps: 2, sigma: 1 }
sections:
  - { radii: [1, 5, 10, 15, 20, 30], layers: [eps4_sigma0.1, eps2_sigma1, eps4_sigma0.1, eps2_sigma1, eps4_sigma0.1] }
