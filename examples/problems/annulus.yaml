# Poisson's equation on a quarter of a ring, with a known solution to measure the error against.
geometry: ../geometry/quarter-annulus.txt

equation:
  type: poisson
  source: 2*sin(x)*cos(y)

exact: sin(x)*cos(y)

boundary:
  - { on: [inner, outer], dirichlet: sin(x)*cos(y) }
  - { on: rest, neumann: nx*cos(x)*cos(y) - ny*sin(x)*sin(y) }

space: { degree: 3, subdivisions: 32 }

probes: [[1.2, 0.5]]

output: { vtk: annulus.vts, html: annulus.html }
