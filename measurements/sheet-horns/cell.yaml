# A uniaxial sheet of 3 mm between two horns: ε_s = 4.2 − 0.06j and ε_z = 3.7 − 0.05j.
# The files are simulated in closed form (fixtures/examples.py), with noise of 5e-4. simulated.s2p, empty.s2p and plate.s2p
# are raw, and the plate is 2 mm thick. normal.s2p and oblique.s2p, a TM wave at 50°, are calibrated at the faces.
#   coaxfit fit measurements/sheet-horns/simulated.s2p --free-space --length 3 --empty measurements/sheet-horns/empty.s2p --standard short=measurements/sheet-horns/plate.s2p --plate 2
sections:
  - { slab: sample, length: 3 }
