// Drives the built site.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { problemJsonSchema } from "@knotwork/problems";
import { unzipSync } from "fflate";
import { preview } from "vite";
import { afterAll, beforeAll, expect, it } from "vitest";
import { describeInBrowser } from "../../../test-support/browser.js";

const hostile = "</script><img src=x onerror=alert(1)>";
const ring = (extra) => `geometry: {shape: quarter-annulus}
equation: {type: poisson, source: 1}
boundary: [{on: all, dirichlet: 0}]
${extra}`;

const status = (page, hasText) => page.locator("#status", { hasText }).textContent();
const finished = (page) => status(page, /^(Solved|Refused|Did not)/);

async function write(page, text) {
  await page.getByRole("textbox", { name: "Problem file" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await file.path());
}

describeInBrowser("the playground", (openPage) => {
  let server;
  beforeAll(async () => {
    const root = fileURLToPath(new URL("..", import.meta.url));
    server = await preview({ root, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
  }, 120_000);
  afterAll(() => server?.close());
  async function open(example = "projection", width?) {
    const page = await openPage(`${server.resolvedUrls.local[0]}#${example}`, width);
    expect(await finished(page)).toMatch(/^Solved/);
    return page;
  }

  it("solves an example of each equation, in a narrow window", async () => {
    const page = await open("snapshots", 390);
    expect(await page.getByLabel("Example").inputValue()).toBe("snapshots.yaml");
    const groups = await page.locator("#examples optgroup").all();
    expect(groups).toHaveLength(problemJsonSchema().anyOf.length);
    for (const group of groups) {
      const name = await group.locator("option").first().getAttribute("value");
      await page.getByLabel("Example").selectOption(name);
      expect(await finished(page), `${name}: ${await page.locator("#mistake").textContent()}`).toMatch(/^Solved/);
      await page.locator("#result .kw-figure canvas").waitFor();
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  it("shows progress on 100,000 unknowns, and checks typing during a solve that is then cancelled", async () => {
    const page = await open();
    await write(page, ring("space: {degree: 2, subdivisions: 320}"));
    await page.evaluate(() => {
      const line = document.getElementById("status");
      window.painted = [];
      const record = () => window.painted.push(line.textContent) && requestAnimationFrame(record);
      record();
    });
    await page.keyboard.press("Control+Enter");
    expect(await finished(page)).toMatch(/^Solved 102,400 unknowns/);
    expect(await page.evaluate(() => window.painted)).toContainEqual(expect.stringMatching(/assembling|iteration/));

    // So indefinite a problem takes many thousands of iterations.
    const slow = ring(
      "space: {degree: 2, subdivisions: 320}\nsolver: {method: fast-diagonalization, maxIterations: 1000000}",
    );
    await write(page, slow.replace("source: 1", "source: 1, reaction: -100000"));
    await page.getByRole("button", { name: "Solve", exact: true }).click();
    await status(page, /iteration/);
    await write(page, ring("space: {degre: 2}"));
    expect(await page.getByRole("alert").textContent()).toMatch(/line 4.*degree/);
    expect((await page.locator(".cm-lintRange-error").allTextContents()).join("")).toBe("space: {degre: 2}");
    await page.getByRole("button", { name: "Cancel" }).click();
    await status(page, "Cancelled");
    await write(page, ring(""));
    await page.keyboard.press("Control+Enter");
    expect(await finished(page)).toMatch(/^Solved 81 unknowns/);
  });

  it("takes a dropped geometry, compares solvers on it, and gives the files back", async () => {
    const page = await open();
    const original = readFileSync(new URL("../../../examples/geometry/plate-with-hole.xml", import.meta.url), "utf8");
    const xml = original.replace('"hole"', `"${hostile.replaceAll("<", "&lt;").replaceAll(">", "&gt;")}"`);
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "<b> #1.xml"));
      return transfer;
    }, xml);
    await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
    await page.locator("#geometry .kw-mark", { hasText: hostile }).first().waitFor();
    const problem = String(await download(page, "Problem file"));
    expect(problem).toContain('geometry: "<b> #1.xml"');
    expect(String(await download(page, "Input files"))).toBe(xml);

    await write(page, problem.replace("on: all", "on: hole"));
    await page.keyboard.press("Control+Enter");
    expect(await page.getByRole("alert").textContent()).toContain(hostile);
    expect(await page.locator("body img:not(.cm-widgetBuffer), #input b").count()).toBe(0);

    await write(page, problem);
    await page.keyboard.press("Control+Enter");
    expect(await finished(page)).toMatch(/^Solved/);
    const files = unzipSync(await download(page, "VTK"));
    expect(Object.keys(files)).toHaveLength(5);
    expect(new TextDecoder().decode(files["<b> #1_3.vts"])).toContain('Name="solution"');
    expect(String(await download(page, "Report"))).toMatch(/^<!doctype html>.*WebGLRenderer/s);

    await page.getByRole("tab", { name: "Compare solvers" }).click();
    await page.getByRole("button", { name: "Compare", exact: true }).click();
    await status(page, /^Compared/);
    expect(new Set(await page.locator("#comparison td:last-child").allTextContents())).toEqual(new Set(["converged"]));
    const drawn = await page.locator("#comparison .kw-legend span").allTextContents();
    expect(drawn).toEqual(expect.arrayContaining(["fast-diagonalization", "multigrid", "ieti-dp"]));
  });
});
