# A split cylinder with 0.762 mm of a uniaxial laminate: ε_s = 3.72 − 0.01j and ε_z = 3.48 − 0.009j.
# The traces are simulated by finite elements (fixtures/cavity.py), with leakage, a delay and noise.
# simulated.csv is with the sheet, and empty.csv is the shut resonator. pillbox.yaml has the same sheet in another resonator.
#   coaxfit fit measurements/laminate-resonators/simulated.csv --split-cylinder 38.1,25 --length 0.762 --empty measurements/laminate-resonators/empty.csv
termination: closed
excitation: TE01
materials:
  air: { eps: 1.00055 }
sections:
  - { diameters: [0, 38.1], layers: [air], length: 25 }
  - { diameters: [0, 70], layers: [sample], length: 0.762 ± 0.002 }
  - { diameters: [0, 38.1], layers: [air], length: 25 }
