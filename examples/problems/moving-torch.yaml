# A torch runs along a curved steel plate. SI units, with temperatures in degrees Celsius.
geometry: { shape: quarter-annulus, innerRadius: 0.04, outerRadius: 0.08 }

equation:
  type: heat
  capacity: 7850*470 # density times specific heat
  diffusion: 45
  initial: 20
  # A spot of radius 6 mm follows the middle arc, by 0.06 radians a second.
  source: 1.5e9*exp(-((x - 0.06*cos(0.2 + 0.06*t))^2 + (y - 0.06*sin(0.2 + 0.06*t))^2)/0.006^2)

boundary:
  - { on: 1, dirichlet: 20 } # the inner arc is clamped in a cooled fixture
  - { on: rest, robin: { coefficient: 25, value: 25*20 } } # air

space: { degree: 3, subdivisions: [12, 32] }
time: { end: 20, subdivisions: 32 }

# Two thermocouples, on the path and beside it. The last coordinate is t.
probes: [[0.0424, 0.0424, 11], [0.0495, 0.0495, 20]]

output: { vtk: moving-torch.pvd, times: 10, csv: moving-torch.csv }
