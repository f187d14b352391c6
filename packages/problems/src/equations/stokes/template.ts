export const template = `# -div(2 viscosity sym grad u) + grad p = source, div u = 0: flow between a still and a turning cylinder
# Run it with "knotwork solve FILE".
version: 1

geometry: {shape: quarter-annulus, innerRadius: 1, outerRadius: 2}

equation:
  type: stokes
  viscosity: 1         # a positive formula
  # source: [0, -9.81] # a force per volume
  # form: gradient     # the stress viscosity grad u - p I, whose traction suits an outlet

# Sides that are left out have no traction. null leaves a component free.
boundary:
  - {on: 1, dirichlet: 0}
  - {on: 2, dirichlet: [-0.75*y, 0.75*x]}
  - {on: [3, 4], dirichlet: exact}  # or a traction, neumann: [1, 0], or pressure: 3

# Couette's solution, for the error report. Remove it once you change the problem.
exact:
  velocity: [-y*(1 - 1/(x^2 + y^2)), x*(1 - 1/(x^2 + y^2))]
  pressure: 0

space:
  element: taylor-hood # or subgrid, or raviart-thomas, which is divergence-free at every point
  degree: 3            # of the pressure
  subdivisions: 16

probes: [[1.5, 0]]     # velocity and pressure

output: {vtk: stokes.vtm}
`;
