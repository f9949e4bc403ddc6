# A 2 mm ring of magnetic absorber in a 7 mm line, with radial air gaps of 30 µm on both sides.
# simulated.csv is simulated by finite elements, with noise of 5e-4, for an ε and a μ that both relax.
#   coaxfit fit measurements/absorber-gap/simulated.csv --cell measurements/absorber-gap/cell.yaml --solve eps,mu
version: 1
unit: mm
exact: true # a simulation is just as stated; leave this out for a real measurement
reference: line # the data refer to the line's own mode; leave this out for data that refer to 50 Ω
sections:
  - { diameters: [3.04, 7], layers: [air], length: 5 }
  - { diameters: [3.04, 3.1, 6.94, 7], layers: [air, sample, air], length: 2 }
  - { diameters: [3.04, 7], layers: [air], length: 8 }
