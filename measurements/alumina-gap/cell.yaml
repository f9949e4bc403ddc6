# A 6 mm ring of alumina in a 7 mm line, with radial air gaps of 25 µm inside and 15 µm outside.
# simulated.csv is simulated by finite elements, with noise of 5e-4, for ε = 9.8 − 0.002j.
#   coaxfit fit measurements/alumina-gap/simulated.csv --cell measurements/alumina-gap/cell.yaml --compare
version: 1
unit: mm
exact: true # a simulation is just as stated; leave this out for a real measurement
reference: line # the data refer to the line's own mode; leave this out for data that refer to 50 Ω
sections:
  - { diameters: [3.04, 7], layers: [air], length: 20 }
  - { diameters: [3.04, 3.09, 6.97, 7], layers: [air, sample, air], length: 6 }
  - { diameters: [3.04, 7], layers: [air], length: 24 }
