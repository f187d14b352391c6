# Heat in a plate with a hot hole. The patches above and below the hole conduct a hundred times better than the others.
geometry: ../geometry/plate-with-hole.xml

equation:
  type: poisson
  diffusion: "patch == 1 || patch == 3 ? 100 : 1"

# The top and the bottom are left out, and so are insulated.
boundary:
  - { on: hole, dirichlet: 80 }
  - { on: left, dirichlet: 20 }
  - { on: right, robin: { coefficient: 5, value: 5*20 } } # cooled by air at 20

space: { degree: 3, subdivisions: 16 }

probes: [[1.5, 0], [0, 1.5], [-1.5, 0]]

output: { vtk: two-materials.vtu }
