// Installs the command with npm, and has it do its main job.
import assert from "node:assert/strict";
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npm, root, run } from "./workspace.js";

/** @param sources - What follows `npm install`. @param script - The command's file under `node_modules`. */
export async function checkCommand(folder, sources, script, nodes) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  await npm(["install", "--no-audit", "--no-fund", "--prefer-offline", ...sources], folder);
  assert.match(await npm(["exec", "--no", "--", "knotwork", "--version"], folder), /^\d+\.\d+\.\d+/);

  copyFileSync(join(root, "examples/geometry/l-shape.xml"), join(folder, "l-shape.xml"));
  const problem = [
    "geometry: l-shape.xml",
    "equation: {type: poisson, source: exact}",
    "exact: sin(x)*cos(y)",
    "boundary: [{on: all, dirichlet: exact}]",
    "output: {vtk: u.vtm, html: u.html}",
  ];
  writeFileSync(join(folder, "problem.yaml"), problem.join("\n"));
  for (const [k, node] of nodes.entries()) {
    // IETI's threads start from a file of their own.
    const method = ["auto", "ieti-dp"][k];
    const args = ["solve", "problem.yaml", "--json", "--out", method, "--set", `solver.method=${method}`];
    const { status, errors } = JSON.parse(await run(node, [join("node_modules", script), ...args], folder));
    assert.equal(status, "converged");
    assert.ok(errors.l2 < 1e-5, `the L² error is ${errors.l2}`);
    for (const file of ["u.vtm", "u.html"]) assert.ok(existsSync(join(folder, method, file)), `${file} is missing`);
  }
}
