import * as iga from "@knotwork/assembly";
import { annulusSector } from "@knotwork/geometry";
import { applyOperator, axpy } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable } from "../tables/verdict.js";
import { assemblySeconds, shortestTime } from "./015/assembly-time.js";
import published from "./018-drzisga-2019.json" with { type: "json" };

const spaceOf = (degree: number, subdivisions: number): iga.Space =>
  iga.createSpace(annulusSector(), { degree, subdivisions });

const surrogate = (interpolationDegree: number, stride: number): iga.AssemblyOptions => ({
  method: "surrogate",
  boundaryRows: "exact",
  interpolationDegree,
  stride,
});

function solve(space: iga.Space, options?: iga.AssemblyOptions): Float64Array {
  const [form, exact] = [iga.diffusionForm(space), "sin(pi*x)*sin(pi*y)"];
  const { operator, rhs, expand } = iga.eliminate(
    iga.assemble(space, form, options),
    iga.assembleLoad(space, iga.loadForm(space, iga.sourceOf(form, [exact]))),
    iga.dirichletConstraints(space, [{ sides: space.domain.outerSides, value: exact }]),
  );
  const factors = directSolver(operator.toCsr());
  const field = expand(applyOperator(factors, rhs));
  for (const used of [factors, operator]) used.dispose();
  return field;
}

const standardSolution = once((p: number, elements: number) => solve(spaceOf(p, elements)));

function addedError(p: number, q: number, elements: number): number {
  const space = spaceOf(p, elements);
  const difference = solve(space, surrogate(q, 5));
  axpy(-1, standardSolution(p, elements), difference);
  return iga.errorNorms(space, difference, 0).l2;
}

const orders: Table<{ p: number; q: number }> = {
  quantities: { order: notComparable("the paper gives the limit for fine meshes, and plots the errors") },
  note: "The distance from the Gauss solution on the quarter annulus, from 80² to 160² elements at stride 5.",
  quick: ({ q }) => q <= 3,
  compute: ({ p, q }) => ({ order: Math.log2(addedError(p, q, 80) / addedError(p, q, 160)) }),
};

const speedups: Table<{ c: number }> = {
  quantities: {
    speedup_percent: { notComparable: "timed on another machine, against another element loop", timing: true },
  },
  note: "On the quarter annulus with 1024² elements, at the stride c · h^((p − q + 1/2)/(q + 1)).",
  compute({ c }) {
    const [p, q, elements] = [2, 5, 1024];
    const space = spaceOf(p, elements);
    const options = surrogate(q, Math.floor(c * elements ** ((q - p - 0.5) / (q + 1))));
    const seconds = shortestTime(() => iga.assemble(space, iga.diffusionForm(space), options).dispose());
    return { speedup_percent: 100 * (assemblySeconds("standard", "stiffness", 2, p, elements) / seconds - 1) };
  },
};

export const paper: Paper = { published, tables: { t1: orders, t2: speedups }, aliases: ["surrogate"] };
