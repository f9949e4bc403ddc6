# An open-ended probe, of diameters 0.51 and 1.68 mm and filled with PTFE, in a salty gel.
# The .s1p files are simulated by finite elements (fixtures/examples.py), with noise of 5e-4 and no calibration.
# simulated.s1p is the gel: ε = 6 + 50/(1 + jωτ) with τ = 9 ps, and a conductivity of 1 S/m. The rest are standards at 25 °C.
#   coaxfit fit measurements/gel-probe/simulated.s1p --cell measurements/gel-probe/cell.yaml --standard short=measurements/gel-probe/short.s1p --standard air=measurements/gel-probe/air.s1p --standard water=measurements/gel-probe/water.s1p --temperature 25 --filled
version: 1
unit: mm
exact: true # a simulation is just as stated; leave this out for a real measurement
materials:
  ptfe: { eps: 2.05 }
sections:
  - { diameters: [0.51, 1.68], layers: [ptfe] }
  - { slab: sample }
