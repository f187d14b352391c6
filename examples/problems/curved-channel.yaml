# Oil enters a bend of square section at y = 0 and leaves it at x = 0. It is warmer, and thinner, along the outer wall.
geometry: { shape: quarter-annulus, innerRadius: 1, outerRadius: 2, extrude: 1 }

equation:
  type: stokes
  viscosity: 0.2*exp(1 - sqrt(x^2 + y^2))

# The outlet, side 4, has no condition and so no traction.
boundary:
  - { on: 3, dirichlet: [0, 16*(x - 1)*(2 - x)*z*(1 - z), 0] }
  - { on: [1, 2, 5, 6], dirichlet: 0 }

space: { degree: 2, subdivisions: [4, 8, 4] }

probes: [[1.5, 0, 0.5], [0, 1.5, 0.5]]

output: { vtk: curved-channel.vtm }
