# Multigrid on the four patches around a hole. Try --set space.degree=6, or --set solver.method=p-multigrid.
geometry: ../geometry/plate-with-hole.xml

equation: { type: poisson, source: exact }

exact: sin(x)*cos(y)

boundary:
  - { on: hole, neumann: exact }
  - { on: rest, dirichlet: exact }

space: { degree: 3, subdivisions: 28 }

solver: { method: multigrid }
