# The laminate of cell.yaml on the floor of a TM010 cavity. pillbox.csv and pillbox-empty.csv are simulated likewise.
#   coaxfit fit measurements/laminate-resonators/pillbox.csv --cell measurements/laminate-resonators/pillbox.yaml --empty measurements/laminate-resonators/pillbox-empty.csv
termination: closed
excitation: TM01
materials:
  air: { eps: 1.00055 }
sections:
  - { diameters: [0, 24], layers: [sample], length: 0.762 ± 0.002 }
  - { diameters: [0, 24], layers: [air], length: 4.238 ± 0.005 }
