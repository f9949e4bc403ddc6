# Waveguide 2 of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit modes examples/thesis/waveguide-2.yaml --freq 20GHz
version: 1
unit: mm
materials:
  eps1_z1.5: { eps_s: 1, eps_z: 1.5, sigma: 1e-6 }
  eps2_z2.55: { eps_s: 2, eps_z: 2.55, sigma: 1e-6 }
  eps3_z4: { eps_s: 3, eps_z: 4, sigma: 1e-6 }
sections:
  - { radii: [0, 2, 3.5, 5], layers: [eps1_z1.5, eps2_z2.55, eps3_z4] }
