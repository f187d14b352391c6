# Four patches with different degrees and meshes. Sides that do not match are coupled by interior penalties.
geometry: ../geometry/plate-with-hole.xml

equation: { type: poisson, source: exact }

exact: sin(2*x)*cos(y)

boundary:
  - { on: hole, dirichlet: exact, method: nitsche }
  - { on: rest, dirichlet: exact }

space:
  degree: 3
  subdivisions: 16
  patches:
    0: { degree: 4, subdivisions: 11 }
    2: { subdivisions: [20, 25] }

output: { vtk: non-matching.vtm }
