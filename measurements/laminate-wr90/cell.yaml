# A 5 mm block of laminate in a WR-90 guide, with an air gap of 0.1 mm above it.
# The .s2p files are simulated by finite elements (fixtures/examples.py), with noise of 5e-4, for ε = 4.4 − 0.09j.
# They share a calibration's residual errors: directivity 0.002, match 0.004 and tracking 0.002.
# The holder is really 49.8 mm long, which empty.s2p shows. In moved.s2p the block lies 5 mm further along.
#   coaxfit fit measurements/laminate-wr90/simulated.s2p --cell measurements/laminate-wr90/cell.yaml --empty measurements/laminate-wr90/empty.s2p
version: 1
unit: mm
exact: true # a simulation is just as stated; leave this out for a real measurement
sections:
  - { width: 22.86, heights: [0, 10.16], layers: [air], length: 20 }
  - { width: 22.86, heights: [0, 10.06, 10.16], layers: [sample, air], length: 5 }
  - { width: 22.86, heights: [0, 10.16], layers: [air], length: 25 }
