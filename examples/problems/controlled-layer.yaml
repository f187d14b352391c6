# The boundary layer of Mardal, Sogn and Takacs: -0.01 u'' - u' = -q with u(0) = 0 and u(1) = 1. The desired state solves
# the equation without a control, and is observed only near the layer. The mesh is far too coarse for the layer, where
# plain Galerkin oscillates throughout the interval; the controlled state is flat away from it.
geometry: { shape: interval }

equation:
  type: control
  diffusion: 0.01
  velocity: -1
  regularization: 1e-3
  desired: exact
  observation: x < 0.25

exact: (exp(-x/0.01) - 1)/(exp(-1/0.01) - 1)

boundary: { on: all, dirichlet: x }
space: { degree: 2, subdivisions: 16, quadraturePoints: 12 }

probes: [0.25, 0.5, 0.75]
output: { vtk: controlled-layer.vts }
