# A disc that interrupts the centre conductor, with the values and the tolerance that are expected before measuring.
#   coaxfit plan examples/sapphire-disc.yaml --freq 2GHz:18GHz:9 --solve eps_s,eps_z --noise 5e-4
version: 1
unit: mm
materials:
  sample: { eps_s: 9.4-0.001j, eps_z: 11.6-0.001j }
sections:
  - { diameters: [3.04, 7], layers: [air], length: 10 }
  - { diameters: [0, 7], layers: [sample], length: 2 ± 0.002 }
  - { diameters: [3.04, 7], layers: [air], length: 10 }
