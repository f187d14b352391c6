// The pages carry the viewer's built script.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { describeInBrowser } from "../../../test-support/browser.js";
import { example, folderWith } from "./support.js";

const hostile = "</script><img src=x onerror=alert(1)><!--";
const projection = (geometry, source, space) => ({ geometry, equation: { type: "projection", source }, space });

/** Runs the command, and returns the address of the last file that it wrote. */
async function written(files, ...args) {
  const { cwd, knotwork } = folderWith(files);
  const { status, report } = await knotwork([...args, "--json"]);
  expect(status, report.message).toBe(0);
  return { url: pathToFileURL(join(cwd, report.outputs.at(-1))).href, report };
}
const solved = (problem) => written({ "p.json": { ...problem, output: { html: "u.html" } } }, "solve", "p.json");

/** Points at a place of the picture, given in shares, and returns the coordinates and the value that it tells. */
async function readAt(page, left, top) {
  const { x, y, width, height } = await page.locator(".kw-stage").boundingBox();
  await page.mouse.move(0, 0);
  await page.mouse.move(x + left * width, y + top * height);
  const text = await page.locator(".kw-readout", { hasText: "≈" }).textContent();
  return { numbers: text.match(/-?\d[\d.e+-]*/g).map(Number), pixel: { x: x + left * width, y: y + top * height } };
}

/** The colour that is really on the screen. */
async function colourAt(page, pixel) {
  const png = await page.screenshot({ clip: { ...pixel, width: 1, height: 1 } });
  return page.evaluate(async (bytes) => {
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    context.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
    return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
  }, Array.from(png));
}
const scaleOf = (page) =>
  Promise.all(["Lower", "Upper"].map(async (end) => Number(await page.getByLabel(`${end} end`).inputValue())));

it("takes the name after --html only if it is a page's", async () => {
  const { knotwork, list } = folderWith();
  const geometry = example("geometry/l-shape.xml");
  await knotwork(["inspect", "--html", geometry]);
  await knotwork(["inspect", geometry, "--html", "mine.html"]);
  expect((await knotwork(["inspect", geometry, "--html=mine.txt"])).status).toBe(2);
  expect((await knotwork(["assemble", example("problems/annulus.yaml"), "--html"])).status).toBe(2);
  expect(list()).toEqual(["l-shape-geometry.html", "mine.html"]);
});

it("solve --html writes into the working folder, wherever the problem and its outputs are", async () => {
  const { knotwork, list, read } = folderWith();
  await knotwork(["init", "projection", "--out", "in"]);
  await knotwork(["solve", "in/projection.yaml", "--html", "--set", "output=null"]);
  await knotwork([
    "solve",
    "in/projection.yaml",
    "--html",
    "a, b #1.html",
    "--out",
    "out",
    "--set",
    "output.vtk=u.vts",
  ]);
  const pages = ["a, b #1.html", "projection-solution.html"];
  expect(list()).toEqual([...pages, "in", "in/projection.yaml", "out", "out/u.vts"].sort());
  for (const page of pages) expect(read(page)).toMatch(/^<!doctype html>/);
});

describeInBrowser("a page", (open) => {
  it("of a million unknowns is small, and has each value in its place and colour", async () => {
    const geometry = { shape: "quarter-annulus" };
    const { url, report } = await solved(projection(geometry, "x - y", { degree: 1, subdivisions: 1000 }));
    expect(report.unknowns).toBeGreaterThan(1e6);
    expect(statSync(new URL(url)).size).toBeLessThan(20e6);
    const page = await open(url);
    expect(await scaleOf(page)).toEqual([-2, 2]);
    const { numbers, pixel } = await readAt(page, 0.53, 0.4);
    expect(numbers[2]).toBeCloseTo(numbers[0] - numbers[1], 2);
    // With the scale ending below that value, the place has the last colour of viridis.
    await page.getByLabel("Upper end").fill(String(numbers[2] - 0.1));
    await page.keyboard.press("Enter");
    await expect.poll(() => colourAt(page, pixel), { timeout: 60_000 }).toEqual([253, 231, 37]);
  });

  it("cuts through a volume, and turns it", async () => {
    const { url } = await solved(projection({ shape: "cube" }, "x + 2*y + 4*z", { degree: 1, subdivisions: 2 }));
    const page = await open(url);
    await page.getByLabel("Cut").selectOption("z");
    await page.getByLabel("at", { exact: true }).fill("140");
    const [x, y, z, value] = (await readAt(page, 0.5, 0.35)).numbers;
    expect([z, value]).toEqual([0.7, expect.closeTo(x + 2 * y + 2.8, 2)]);
    const axes = () => page.locator(".kw-axes").innerHTML();
    const before = await axes();
    await page.mouse.down();
    await page.mouse.move(100, 300);
    await expect.poll(axes, { timeout: 60_000 }).not.toBe(before);
  });

  it("keeps one scale through time", async () => {
    const equation = { type: "heat", source: 1 };
    const { url } = await solved({ geometry: { shape: "square" }, equation, space: { degree: 1, subdivisions: 2 } });
    const page = await open(url, 390);
    await page.getByLabel("Time").fill("5");
    expect(await page.locator(".kw-frames output").textContent()).toBe("t = 0.25");
    expect([await scaleOf(page), (await readAt(page, 0.5, 0.5)).numbers[2]]).toEqual([[0, 1], 0.25]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  it("labels a geometry, whose names stay text", async () => {
    const escaped = hostile.replaceAll("<", "&lt;").replaceAll(">", "&gt;");
    const xml = readFileSync(example("geometry/plate-with-hole.xml"), "utf8").replace('"hole"', `"${escaped}"`);
    const page = await open((await written({ "a&lt;b.xml": xml }, "inspect", "a&lt;b.xml", "--html")).url);
    expect(await page.locator("h1").textContent()).toBe("a&lt;b.xml");
    expect(await page.locator(".kw-mark", { hasText: hostile }).count()).toBe(4);
    expect(await page.locator(".kw-mark").count()).toBe(4 + 8 + 4);
    expect(await page.locator("img").count()).toBe(0);
    const leftOf = async (hasText) => (await page.locator(".kw-mark", { hasText }).boundingBox()).x;
    await expect
      .poll(async () => (await leftOf('"right"')) - (await leftOf('"left"')), { timeout: 60_000 })
      .toBeGreaterThan(200);
    const { x, y, width, height } = await page.locator(".kw-mark", { hasText: '"right"' }).boundingBox();
    await page.mouse.move(x + width / 2 - 5, y + height / 2);
    expect(await page.locator(".kw-readout", { hasText: "patch" }).textContent()).toContain(
      'patch 0 side 2: 2 "right"',
    );
  });

  it("plots a study with its reference slopes, and breaks no number in a narrow window", async () => {
    const problem = { ...projection({ shape: "interval" }, "exact", { degree: 2 }), exact: "sin(3*x)" };
    const page = await open((await written({ "p.json": problem }, "study", "p.json", "--html")).url, 390);
    await page.locator(".kw-plot canvas").waitFor();
    expect(await page.locator(".kw-legend span").allTextContents()).toEqual([
      "L2 error",
      "order 3",
      "H1 error",
      "order 2",
    ]);
    const linesOfError = await page.locator("td", { hasText: "e-" }).evaluateAll((cells) =>
      cells.map((cell) => {
        const range = document.createRange();
        range.selectNodeContents(cell);
        return new Set([...range.getClientRects()].map(({ top }) => top)).size;
      }),
    );
    expect(new Set(linesOfError)).toEqual(new Set([1]));
  });
});
