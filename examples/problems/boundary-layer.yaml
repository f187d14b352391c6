# A warm stream carried round a bend to a cold outlet. The layer there is far thinner than an element, so SUPG is needed.
geometry: { shape: quarter-annulus }

equation: { type: poisson, diffusion: 1e-4, velocity: [-y, x], stabilization: supg }

boundary:
  - { on: 3, dirichlet: 20 + 60*sin(pi*x)^2 }
  - { on: 4, dirichlet: 20 }

space: { degree: 2, subdivisions: 32 }

probes: [[1, 1], [0.3, 1.5]]

output: { vtk: boundary-layer.vtm }
