# A 2 mm disc of sapphire that interrupts the centre conductor of a 7 mm line, so that both components of ε show.
# simulated.csv is simulated by finite elements, with noise of 5e-4, for ε_s = 9.4 − 0.001j and ε_z = 11.6 − 0.001j.
#   coaxfit fit measurements/sapphire-disc/simulated.csv --cell measurements/sapphire-disc/cell.yaml --solve eps_s,eps_z
version: 1
unit: mm
exact: true # a simulation is just as stated; leave this out for a real measurement
reference: line # the data refer to the line's own mode; leave this out for data that refer to 50 Ω
sections:
  - { diameters: [3.04, 7], layers: [air], length: 10 }
  - { diameters: [0, 7], layers: [sample], length: 2 }
  - { diameters: [3.04, 7], layers: [air], length: 10 }
