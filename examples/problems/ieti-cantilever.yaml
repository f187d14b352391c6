# A curved cantilever, torn into 16 patches that are joined at their corners and by the means over their edges.
geometry: { shape: quarter-annulus, innerRadius: 4, outerRadius: 5, split: 2 }

equation: { type: elasticity, young: 200e3, poissonRatio: 0.3, plane: stress }

boundary:
  - { on: 3, dirichlet: [0, 0] }
  - { on: 4, neumann: [0, -1] }

space: { degree: 3, subdivisions: 6 }

solver: { method: ieti-dp, primals: [vertices, edges] }

probes: [[0, 4.5]]
