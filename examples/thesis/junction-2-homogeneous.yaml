# Junction 2, filled with air, of V. B. Cosenza's thesis (PUC-Rio, 2020).
#   coaxfit simulate examples/thesis/junction-2-homogeneous.yaml --freq 0.5GHz:50GHz:101
version: 1
unit: mm
sections:
  - { radii: [1.84, 5], layers: [air] }
  - { radii: [1.5, 5], layers: [air] }
