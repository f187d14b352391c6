# The modes of an L-shaped membrane. The first, 9.6397238, is singular at the inner corner; the third is 2 pi^2.
geometry: ../geometry/l-shape.xml

equation: { type: eigen, count: 4 }

boundary: [{ on: all, dirichlet: 0 }]

space: { degree: 3, subdivisions: 24 }

output: { vtk: l-shape-modes.vtm }
