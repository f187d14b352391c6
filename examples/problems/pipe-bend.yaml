# The temperature in the wall of a pipe: hot fluid inside, air outside, and a cold flange at one end.
geometry: ../geometry/pipe-bend.xml

equation: { type: poisson, diffusion: 15 }

boundary:
  - { on: inside, robin: { coefficient: 50, value: 50*90 } }
  - { on: outside, robin: { coefficient: 10, value: 10*20 } }
  - { on: inlet, dirichlet: 20 }

# The directions run through the wall, around the pipe and along it.
space: { degree: 2, subdivisions: [2, 4, 12] }

probes: [[2.85, 0, 1], [0, 0, -2.85]]

output: { vtk: pipe-bend.vtm }
