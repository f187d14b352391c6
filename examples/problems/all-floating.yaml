# A curved steel bar under its own weight, clamped at one end, by all-floating IETI. Try --set solver.local=direct.
geometry: { shape: quarter-annulus, split: 1 }

equation: { type: elasticity, young: 2.1e11, poissonRatio: 0.3, source: [0, -77000] }

boundary:
  - { on: 3, dirichlet: [0, 0] }

space: { degree: 3, subdivisions: 6 }

solver: { method: all-floating }

probes: [[0, 1.5]]
