# A curved steel bracket in 3D, fixed at one end and pushed sideways at the other. Units are N and mm.
geometry: { shape: quarter-annulus, innerRadius: 40, outerRadius: 50, extrude: 20 }

equation: { type: elasticity, young: 210e3, poissonRatio: 0.3 }

boundary:
  - { on: 3, dirichlet: 0 }
  - { on: 4, neumann: [0, -5, 0] }

space: { degree: 3, subdivisions: [3, 12, 4] }

probes: [[0, 45, 10]]

output: { vtk: bracket.vtm }
