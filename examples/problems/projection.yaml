# A function with a jump along a knot line, in a discontinuous space.
geometry: { shape: quarter-annulus }

equation: { type: projection, source: exact }

exact: "x^2 + y^2 < 2.25 ? sin(2*x) : y"

space: { degree: 3, subdivisions: 8, smoothness: [-1, 2] }

output: { vtk: projection.vtm }
