# A plate is heated by an unknown source. Its temperature is recovered, at all places and times, from three snapshots
# of 25 points. The control is the smallest source, with the opposite sign, that explains them.
geometry: { shape: square }

equation:
  type: parabolic-control
  diffusion: 0.1
  regularization: 1e-3
  measurements: snapshots.csv

# The field from which the snapshots were taken. It serves only to measure the error.
exact: 20*(1 - exp(-2*t))*sin(pi*x)*sin(pi*y)*(1 + x*t)

boundary: { on: all, dirichlet: 0 }
space: { degree: 3, subdivisions: 6 }
time: { end: 1, subdivisions: 8 }

probes: [[0.6, 0.4, 0.45]] # between the points and between the snapshots; the true value is 13.63
output: { vtk: snapshots.pvd, times: 5 }
