# The guide of Table 2.2 in V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit modes examples/thesis/reference-guide.yaml --freq 10GHz
version: 1
unit: mm
materials:
  eps2.55: { eps: 2.55, sigma: 1e-6 }
  eps1: { eps: 1, sigma: 1e-6 }
sections:
  - { radii: [1.84, 2, 5], layers: [eps2.55, eps1] }
