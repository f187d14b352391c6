// The problems on which `auto` is held against the explicit choices. Each has a known solution.
type Geometry = Readonly<Record<string, unknown>>;

export interface Trial {
  readonly name: string;
  readonly problem: { readonly space: { readonly subdivisions: number }; readonly [key: string]: unknown };
}

const geometries = {
  annulus: { shape: "quarter-annulus" },
  disc: { shape: "disc" },
  "annulus/4": { shape: "quarter-annulus", split: 1 },
  "annulus/64": { shape: "quarter-annulus", split: 3 },
  "annulus/256": { shape: "quarter-annulus", split: 4 },
  box: { shape: "twisted-box" },
  ring: { shape: "quarter-annulus", extrude: 1 },
  "ring/8": { shape: "quarter-annulus", extrude: 1, split: 1 },
  "ring/64": { shape: "quarter-annulus", extrude: 1, split: 2 },
} satisfies Record<string, Geometry>;

/** A solution that oscillates enough to keep the error of a high degree above the solver's tolerance. */
const wave = (k: number): string => `sin(${k}*x)*cos(${k}*y)`;

const scalar = (equation: object, k: number): object => ({
  equation: { type: "poisson", source: "exact", ...equation },
  exact: wave(k),
  boundary: [{ on: "all", dirichlet: "exact" }],
});

const equations = {
  poisson: (k) => scalar({}, k),
  varying: (k) => scalar({ diffusion: "exp(2*x*y)", reaction: 1 }, k),
  convection: (k, dimension) => scalar({ diffusion: 0.02, velocity: ["-y", "x", 0].slice(0, dimension) }, k),
  transport: (k, dimension) => scalar({ diffusion: 0.002, velocity: ["-y", "x", 0].slice(0, dimension) }, k),
  jumps: (k) => scalar({ diffusion: "x > y ? 1000 : 1" }, k),
  projection: (k) => ({ equation: { type: "projection", source: "exact" }, exact: wave(k) }),
  elasticity: (k, dimension) => ({
    ...scalar({ type: "elasticity", young: 1, poissonRatio: 0.3 }, k),
    exact: [wave(k), `cos(${k}*x)*y`, "x*z"].slice(0, dimension),
  }),
  biharmonic: (k) => ({
    ...scalar({ type: "biharmonic" }, k),
    boundary: [{ on: "all", dirichlet: "exact", normalDerivative: "exact" }],
  }),
} satisfies Record<string, (k: number, dimension: number) => object>;

const rows: [keyof typeof equations, keyof typeof geometries, degree: number, subdivisions: number][] = [
  ["poisson", "annulus", 1, 400],
  ["poisson", "annulus", 2, 16],
  ["poisson", "annulus", 2, 400],
  ["poisson", "annulus", 4, 256],
  ["poisson", "annulus", 8, 128],
  ["poisson", "disc", 3, 200],
  ["poisson", "annulus/4", 2, 24],
  ["poisson", "annulus/4", 3, 128],
  ["poisson", "annulus/4", 7, 48],
  ["poisson", "annulus/64", 2, 8],
  ["poisson", "annulus/64", 4, 32],
  ["poisson", "annulus/256", 3, 8],
  ["poisson", "box", 1, 48],
  ["poisson", "box", 2, 40],
  ["poisson", "box", 3, 6],
  ["poisson", "box", 3, 40],
  ["poisson", "box", 6, 16],
  ["poisson", "ring/8", 2, 6],
  ["poisson", "ring/8", 3, 16],
  ["poisson", "ring/8", 5, 8],
  ["poisson", "ring/64", 2, 8],
  ["varying", "annulus", 3, 200],
  ["varying", "ring", 4, 24],
  ["convection", "annulus", 3, 128],
  ["convection", "annulus/4", 2, 100],
  ["convection", "ring", 2, 32],
  ["transport", "ring", 3, 20],
  ["jumps", "annulus", 2, 160],
  ["projection", "disc", 5, 200],
  ["projection", "ring/8", 3, 16],
  ["elasticity", "annulus", 3, 128],
  ["elasticity", "annulus/4", 2, 80],
  ["elasticity", "ring", 3, 20],
  ["elasticity", "ring/8", 2, 10],
  ["biharmonic", "annulus", 4, 64],
];

export const trials = (small: boolean): Trial[] =>
  rows.map(([equation, shape, degree, full]) => {
    const geometry: Geometry = geometries[shape];
    const subdivisions = small ? 3 : full;
    const elements = subdivisions * 2 ** Number(geometry.split ?? 0);
    const keys = equations[equation](Math.ceil((elements * degree) / 50), /^(box|ring)/.test(shape) ? 3 : 2);
    return {
      name: `${equation} ${shape} p${degree} n${full}`,
      problem: { geometry, ...keys, space: { degree, subdivisions } },
    };
  });
