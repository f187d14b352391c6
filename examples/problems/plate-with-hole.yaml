# A plate with a hole, pulled along x. Nothing holds it, so its rigid motions are taken out.
# The edges carry the tractions of an infinite plate (Kirsch), where the hole triples the stress.
geometry: ../geometry/plate-with-hole.xml

equation: { type: elasticity, young: 1e5, poissonRatio: 0.25, plane: stress }

exact:
  - (x + x*(2 + (2.5*x^2 - 7.5*y^2)*(0.25/(x^2 + y^2))*(1 - 1/(x^2 + y^2)))/(x^2 + y^2))/1e5
  - (-0.25*y + y*(-0.75 + (7.5*x^2 - 2.5*y^2)*(0.25/(x^2 + y^2))*(1 - 1/(x^2 + y^2)))/(x^2 + y^2))/1e5

boundary: [{ on: [left, right, top, bottom], neumann: exact }]

space: { degree: 4, subdivisions: 16 }

probes: [[0, 1]]

output: { vtk: plate-with-hole.vtm }
