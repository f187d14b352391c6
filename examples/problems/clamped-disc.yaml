# A round plate under a uniform load, clamped along its edge.
geometry: { shape: disc }

equation: { type: biharmonic, source: 1 }

exact: (1 - x^2 - y^2)^2/64

boundary: [{ on: all, dirichlet: 0, normalDerivative: 0 }]

space: { degree: 4, subdivisions: 16 }

probes: [[0, 0]]

output: { vtk: clamped-disc.vtm }
