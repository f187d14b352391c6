import { Activity } from "./activity.js";
import { Client, type Mistake, type Outcome } from "./client.js";
import { chosenMethods, offerMethods, type Trial, viewOfTrials } from "./comparison.js";
import { Editor } from "./editor.js";
import { exampleInputs, examplesOf } from "./examples.js";
import type { EquationEntry } from "./jobs.js";
import { withFiles } from "./opening.js";
import { byId, download, onFiles, panel, tabs } from "./page.js";
import { equationOf, mentions, type Project, stemOf } from "./project.js";

const firstExample = "pipe-bend.yaml";
/** The pause in typing after which the text is checked. */
const typingMilliseconds = 400;

// Two workers, so that the text is still checked during a solve.
const [checker, solver] = [new Client(), new Client()];
const activity = new Activity();
const [showResult, showGeometry, showComparison] = ["result", "geometry", "comparison"].map(panel);
const editor = new Editor(edited);
const openTab = tabs((tab) => tab === "geometry" && check());
const menu = byId<HTMLSelectElement>("examples");

/** It is replaced at each change, so an answer to an earlier one can be told and dropped. */
let project: Project = { name: "problem.yaml", text: "", inputs: exampleInputs() };
let equations: readonly EquationEntry[] = [];
/** A solve finds mistakes that the checker does not. Its mark stays until the next change. */
let refusal: { project: Project; mistake: Mistake } | undefined;
let typing: ReturnType<typeof setTimeout> | undefined;

const namedInputs = () => [...project.inputs].filter(([name]) => mentions(project.text, name));

function edited(): void {
  project = { ...project, text: editor.text };
  byId("save-inputs").hidden = namedInputs().length === 0;
  const entry = equations.find(({ equation }) => equation === equationOf(project.text));
  if (entry) offerMethods(entry.methods);
  if (!activity.isBusy) activity.end("Changed; solve to see the result");
  clearTimeout(typing);
  typing = setTimeout(check, typingMilliseconds);
}

async function check(): Promise<void> {
  clearTimeout(typing);
  const checked = project;
  const drawn = byId("geometry").hidden ? undefined : await checker.run("geometry", checked);
  const outcome = drawn ?? (await checker.run("check", checked));
  if (checked !== project) return;
  const standing = refusal?.project === project ? refusal.mistake : undefined;
  editor.mark("mistake" in outcome ? outcome.mistake : standing);
  if (drawn) showGeometry("result" in drawn ? drawn.result : "The geometry is shown once the mistake is mended.");
}

function allowDownloads(allowed: boolean): void {
  byId("save-vtk").disabled = byId("save-report").disabled = !allowed;
}

/** Ends the activity of a job that gave no result. */
function fail(outcome: Outcome<never>, asked: Project): void {
  if (!("mistake" in outcome)) return;
  refusal = { project: asked, mistake: outcome.mistake };
  activity.end("Refused");
  editor.mark(asked === project ? outcome.mistake : { message: outcome.mistake.message }, true);
}

function cancel(): void {
  if (!activity.isBusy) return;
  solver.cancel();
  allowDownloads(false);
  activity.end("Cancelled");
}

async function solve(): Promise<void> {
  if (activity.isBusy) return;
  const asked = project;
  editor.mark(undefined);
  activity.begin();
  const outcome = await solver.run("solve", asked);
  if (!("result" in outcome)) return fail(outcome, asked);
  const { report, view } = outcome.result;
  const converged = report.status === "converged";
  openTab("result");
  showResult(view);
  allowDownloads(converged);
  const size = `${report.unknowns.toLocaleString("en")} unknowns in ${report.seconds.total.toFixed(2)} s`;
  activity.end(converged ? `Solved ${size}${asked === project ? "" : "; changed since"}` : "Did not converge");
}

async function compare(): Promise<void> {
  const asked = project;
  const trials: Trial[] = [];
  for (const method of [undefined, ...chosenMethods()]) {
    const name = method ?? "as written";
    activity.begin(`${name}, `);
    const outcome = await solver.run("trial", asked, method);
    if (!method && !("result" in outcome)) return fail(outcome, asked);
    if ("cancelled" in outcome) return;
    trials.push({ name, outcome });
    showComparison(viewOfTrials(trials));
  }
  activity.end(`Compared ${trials.length} ways to solve`);
}

async function save(job: "vtk" | "report"): Promise<void> {
  const outcome = await solver.run(job);
  if ("result" in outcome) download(outcome.result);
  if ("mistake" in outcome) editor.mark(outcome.mistake);
}

function load(next: Project): void {
  cancel();
  project = next;
  editor.text = next.text;
  allowDownloads(false);
  showResult("The result appears here after a solve.");
  showComparison(
    "Compare solves the problem as it is written, and then by each ticked method with its default options.",
  );
}

async function start(): Promise<void> {
  const outcome = await checker.run("equations");
  if (!("result" in outcome)) return fail(outcome, project);
  equations = outcome.result;
  const examples = equations.flatMap(examplesOf);
  menu.append(Object.assign(new Option("Pick an example…", ""), { disabled: true }));
  for (const { equation } of equations) {
    const group = menu.appendChild(Object.assign(document.createElement("optgroup"), { label: equation }));
    for (const { name } of examples.filter((example) => example.equation === equation))
      group.append(new Option(stemOf(name).replaceAll("-", " "), name));
  }
  const pick = async (): Promise<void> => {
    const { name, text } = examples.find((example) => example.name === menu.value) ?? examples[0];
    history.replaceState(null, "", `#${stemOf(name)}`);
    load({ name, text, inputs: new Map([...project.inputs, ...exampleInputs()]) });
    await (byId("geometry").hidden ? solve() : check());
  };
  menu.onchange = pick;
  menu.value = examples.find(({ name }) => `#${stemOf(name)}` === location.hash)?.name ?? firstExample;
  await pick();
}

solver.onProgress = (progress) => activity.show(progress);
byId("solve").onclick = solve;
byId("cancel").onclick = cancel;
byId("compare").onclick = compare;
byId("save-vtk").onclick = () => save("vtk");
byId("save-report").onclick = () => save("report");
byId("save-problem").onclick = () => download({ name: project.name, chunks: [new TextEncoder().encode(project.text)] });
byId("save-inputs").onclick = () => {
  for (const [name, bytes] of namedInputs()) download({ name, chunks: [bytes] });
};
const solveOnControlEnter = (event: KeyboardEvent): void => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  void solve();
};
addEventListener("keydown", solveOnControlEnter, { capture: true });
onFiles(async (files) => {
  try {
    load(await withFiles(project, files));
    menu.value = "";
    openTab("geometry");
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    editor.mark({ message: error.message });
  }
});
openTab("result");
void start();
