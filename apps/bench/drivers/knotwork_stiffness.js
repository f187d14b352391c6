// Times the space and the stiffness matrix on the quarter annulus: knotwork_stiffness.js METHOD DEGREE SUBDIVISIONS. Prints JSON.
import { assemble, createSpace, diffusionForm } from "@knotwork/assembly";
import { annulusSector } from "@knotwork/geometry";

const method = process.argv[2];
const [degree, subdivisions] = process.argv.slice(3).map(Number);
let note;
const onSampled = ({ strides }) => {
  note = `strides ${strides.join(" × ")}`;
};

const start = performance.now();
const space = createSpace(annulusSector(), { degree, subdivisions });
const matrix = assemble(space, diffusionForm(space), { method, onSampled });
const seconds = (performance.now() - start) / 1000;

const trace = matrix.diagonal().reduce((sum, entry) => sum + entry);
console.log(JSON.stringify({ seconds, dofs: space.size, trace, note }));
