import type { Space } from "@knotwork/assembly";
import { countOn } from "@knotwork/assembly/internal";
import { Owner } from "@knotwork/linalg/internal";
import { flagsOf, tear } from "../core/core.js";
import { iterate } from "../core/krylov.js";
import { spreadMinres } from "../inexact/lanczos.js";
import { chooseAssembly, requireSuitable } from "../inexact/options.js";
import { ascending } from "../inexact/patch-model.js";
import { checkChoice, type IetiMethod, type PatchValues, type RankSetting } from "../problem.js";
import { coarseSpace } from "./coarse.js";
import { Jumps } from "./jumps.js";
import type { FloatingLocal } from "./local.js";
import { isConforming, nestedRows } from "./nested-faces.js";
import { floatingPatch } from "./patch.js";
import { FloatingSystem } from "./system.js";

export interface AllFloatingOptions {
  /** `fast-diagonalization` by default. */
  readonly local?: FloatingLocal;
}

/** The problem with nothing prescribed, on patches that meet only where they share their functions. */
function released({ space, form, load }: RankSetting["problem"]): RankSetting["problem"] {
  const interfaces = space.domain.interfaces.filter((_, index) => isConforming(space, index));
  const scalars = new Map(space.components.map((own) => [own, { ...own, conforming: interfaces.map(() => true) }]));
  const components = space.components.map((own) => scalars.get(own) as Space["components"][number]);
  return {
    space: { ...space, domain: { ...space.domain, interfaces }, components },
    form: form.filter(({ over }) => over !== "interfaces"),
    load,
    constraints: { unknowns: ascending(space.size), values: new Float64Array(space.size) },
  };
}

function withoutPrescribed({ patch, dofs, values }: PatchValues, isFree: Uint8Array): PatchValues {
  return { patch, dofs: dofs.filter((dof) => isFree[dof]), values: values.filter((_, i) => isFree[dofs[i]]) };
}

const idleOptions = ["primals", "scaling", "preconditioner", "coarse", "krylov", "randomStart"] as const;

/**
 * All-floating IETI, for symmetric, positive definite problems (Bosy, Montardini, Sangalli and Tani, "A domain
 * decomposition method for Isogeometric multi-patch problems with inexact local solvers"). Pass it as `method`.
 */
export function allFloating({ local = "fast-diagonalization" }: AllFloatingOptions = {}): IetiMethod {
  checkChoice("local", local, ["fast-diagonalization", "parametric", "direct"]);
  return (setting) => {
    const { problem, options, communicator } = setting;
    const { space, constraints } = problem;
    requireSuitable(setting, "All-floating IETI");
    const idle = idleOptions.find((name) => options[name] !== undefined);
    if (idle) throw new RangeError(`${idle} is not an option of all-floating IETI. Leave it out, or use ieti-dp.`);
    const { method, assembly } = chooseAssembly(setting, local === "direct" ? "A direct local solver" : undefined);
    const nested = nestedRows(space);
    const isFree = flagsOf(constraints.unknowns, space.size);
    const { interfaces, subdomains, assemble } = tear({ problem: released(problem), communicator });
    const owner = new Owner();
    try {
      const patches = subdomains.map((subdomain) => floatingPatch(assemble(subdomain, assembly), isFree, local, owner));
      const jumps = new Jumps(interfaces, patches, { space, isFree, values: constraints.values, nested }, owner);
      const coarse = coarseSpace(jumps, patches, space.domain.patches.length, owner);
      const system = new FloatingSystem(patches, jumps, coarse);
      const { operator, preconditioner, dot } = system;
      const anywhere = (condition: boolean): boolean => interfaces.anywhere(condition);
      const spread = { operator, preconditioner, dot, anywhere, rhs: system.rhs() };
      const { solution, ...iteration } = iterate(spreadMinres(dot), spread, options);
      const tied = space.domain.interfaces.filter((_, index) => !isConforming(space, index)).length;
      const copies = interfaces.total((_, k) => patches[k].dofs.length);
      return {
        iteration,
        krylov: "minres",
        assembly: method,
        patches: system.valuesOf(solution).map((values) => withoutPrescribed(values, isFree)),
        primalCount: coarse.count,
        iteratedCount: copies - countOn(space, constraints.unknowns) + nested.matrix.rows,
        warnings:
          tied > 0
            ? [
                `On ${tied} interface(s) that are not conforming, the finer side was tied to the coarser in place of a penalty.`,
              ]
            : [],
      };
    } finally {
      owner.dispose();
    }
  };
}
