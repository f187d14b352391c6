# Three patches around a re-entrant corner, where the gradient of the solution is infinite.
# Grading the mesh towards the lines through the corner restores the order of convergence.
geometry: ../geometry/l-shape.xml

equation: { type: poisson }

# r^(2/3) sin(2θ/3), with θ counted from the positive x axis. The comma needs the quotes.
exact: "(x^2 + y^2)^(1/3) * sin(2/3 * (atan2(-x - y, y - x) + 3*pi/4))"

boundary:
  - { on: corner, dirichlet: 0 }
  - { on: outside, dirichlet: exact }

space:
  degree: 2
  subdivisions: 24
  grading:
    towards: [corner, { patch: 0, side: 4 }, { patch: 1, side: 2 }, { patch: 1, side: 3 }, { patch: 2, side: 1 }]
    exponent: 3

output: { vtk: l-shape.vtm }
