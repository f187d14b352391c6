# Convection and diffusion in a channel that repeats in x.
geometry: { shape: box, size: [2*pi, 1] }

equation:
  type: poisson
  diffusion: 0.1
  velocity: [4*y*(1 - y), 0]
  source: exact

exact: sin(x + 2*y) + y

boundary:
  - { on: 1, periodic: 2 }
  - { on: rest, dirichlet: exact }

space: { degree: 3, subdivisions: [32, 8] }

probes: [[0, 0.5], [2*pi, 0.5]]

output: { vtk: periodic.vts }
