export const stationaryTemplate = `# Minimize  1/2 |u - desired|^2 on the observed region  +  regularization/2 |q|^2  over the controls q,
# where the state u obeys  -diffusion Laplace u + velocity . grad u + reaction u = source - q.
# Run it with "knotwork solve FILE".
version: 1

geometry: {shape: square}   # any one patch without kinks

equation:
  type: control
  regularization: 1e-3
  diffusion: 0.2            # a number
  velocity: [-2, 1]
  desired: exp(-20*((x - 0.4)^2 + (y - 0.6)^2))
  observation: {region: x > 0.25 && x < 0.75}   # leave it out to observe everywhere
  # measurements: data.csv  # in place of desired and observation; the columns are x, y, value

boundary: {on: all, dirichlet: 0}

space: {degree: 3, subdivisions: 16}   # of the state; degree 2 or more

probes: [[0.4, 0.6]]

output: {vtk: control.vtm}   # state, control and multiplier
`;

export const parabolicTemplate = `# Minimize  1/2 |u - desired|^2 where and when it is observed  +  regularization/2 |q|^2  over the controls q,
# where the state u obeys  du/dt - diffusion Laplace u = source - q.
# Run it with "knotwork solve FILE".
version: 1

geometry: {shape: quarter-annulus}   # any one patch without kinks

equation:
  type: parabolic-control
  regularization: 1e-3
  diffusion: 0.01           # a number
  initial: 0
  desired: t*x*y*(x^2 + y^2 - 1)*(4 - x^2 - y^2)
  observation:              # leave it out to observe everywhere and always
    intervals: [[0.25, 0.5]]
    instants: [1]
    # region: x > y
  # measurements: data.csv  # in place of desired and observation; the columns are x, y, t, value

boundary: {on: all, dirichlet: 0}

space: {degree: 2, subdivisions: 8}   # of the state; degree 2 or more
time: {end: 1, subdivisions: 8}

probes: [[1, 1, 0.75]]      # the last coordinate is t

output: {vtk: parabolic-control.pvd, times: 4}   # state, control and multiplier
`;
