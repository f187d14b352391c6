# A square cavity whose lid slides to the right. The flow turns about (0.5, 0.765).
geometry: { shape: square }

equation: { type: stokes, viscosity: 1 }

boundary:
  - { on: 4, dirichlet: [1, 0] }
  - { on: rest, dirichlet: 0 }

# Raviart-Thomas keeps the walls tight and the divergence zero, even where the lid's velocity jumps.
space: { element: raviart-thomas, degree: 2, subdivisions: 32 }

probes: [[0.5, 0.5], [0.5, 0.765]]

output: { vtk: driven-cavity.vtm }
