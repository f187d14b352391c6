# BDDC on eight patches, none of which is factored. Try --set solver.local=multigrid, or --set solver.method=ieti-dp.
geometry: { shape: twisted-box, split: 1 }

equation: { type: poisson, source: exact }

exact: sin(x)*cos(y)*exp(z/2)

boundary:
  - { on: all, dirichlet: exact }

space: { degree: 3, subdivisions: 4 }

solver: { method: bddc, local: fast-diagonalization }
