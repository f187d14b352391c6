import { operatorFromFunction } from "@knotwork/linalg";
import { addLoad } from "./data/load.js";
import { partitionOf } from "./data/prescribed.js";
import { snapshotsOf } from "./data/snapshots.js";
import { type HeatProblem, heatForms } from "./problem.js";
import {
  assembleSnapshots,
  eliminated,
  type HeatSystem,
  holding,
  lifting,
  modelBuilder,
  requireRoom,
} from "./system.js";
import { testTable, timeMatrix, timeRule } from "./time-matrices.js";

/**
 * ∫∫ γ ∂u/∂t v + κ∇u·∇v = ∫∫ f v with equal trial and test spaces, which is W ⊗ M + M_t ⊗ K.
 * @see Montardini, Preconditioners for Isogeometric Analysis, chapter 5.
 */
export function galerkinSystem(problem: HeatProblem): HeatSystem {
  const forms = heatForms(problem);
  const { space, time } = forms;
  requireRoom(space, time.size, 12);
  const rule = timeRule(space, time);
  const [masses, stiffnesses] = [forms.mass, forms.stiffness].map((form) => snapshotsOf(space, form, rule.points));
  const snapshots = [...masses, ...stiffnesses];
  const factors = snapshots.map(({ weights }, k) => timeMatrix(time, rule, 0, Number(k < masses.length), weights));
  const partition = partitionOf(forms);
  const { unknowns } = partition;
  return holding((hold, dispose) => {
    const sum = hold(assembleSnapshots(space, time, snapshots, unknowns));
    const prescribed = lifting(forms, rule, partition, { form: masses[0].form, operator: sum.operators[0] });
    const product = sum.product(unknowns, 1);
    const size = unknowns.length * (time.size - 1);
    return {
      operator: operatorFromFunction(size, size, (x, y) => product(factors, x, y)),
      ...eliminated(
        forms,
        unknowns,
        prescribed,
        (x, y) => sum.product()(factors, x, y),
        (target) => addLoad(space, forms.load, { times: rule.points, table: testTable(time, rule) }, target),
      ),
      model: modelBuilder(space, unknowns, snapshots, masses.length, sum)(factors, 1),
      dispose,
    };
  });
}
