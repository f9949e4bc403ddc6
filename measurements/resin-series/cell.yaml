# A resin that is cast into a 7 mm line, and measured from 10 to 70 °C.
# The .s2p files are simulated in closed form (fixtures/series.py), with noise of 5e-4, for ε = 4 + 12/(1 + jωτ).
# τ is 50 ps at 25 °C, and has an activation energy of 25 kJ/mol.
#   coaxfit fit --sheet measurements/resin-series/sheet.csv --cell measurements/resin-series/cell.yaml --model debye
version: 1
unit: mm
filled: true
reference: line
sections:
  - { diameters: [3.04, 7], layers: [air], length: 20 }
  - { diameters: [3.04, 7], layers: [sample], length: 5 }
  - { diameters: [3.04, 7], layers: [air], length: 25 }
