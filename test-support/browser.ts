import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type BrowserContext, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";

const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome", "chrome.exe"].map((name) => join(folder, name)),
  );
const executablePath = process.env.KNOTWORK_CHROMIUM || onPath.find((path) => existsSync(path));

export type OpenPage = (url: string, width?: number) => Promise<Page>;

/**
 * Tests in Chromium, which are skipped where there is none. A test fails if its page logs an error, opens a dialog, or
 * asks for anything from elsewhere than its own address.
 */
export function describeInBrowser(name: string, define: (open: OpenPage) => void): void {
  const title = executablePath ? name : `${name} (skipped: put chromium on PATH, or set KNOTWORK_CHROMIUM)`;
  describe.skipIf(!executablePath)(title, () => {
    let context: BrowserContext;
    beforeAll(async () => {
      // Without a graphics card, only WebGL should go through the slow emulation of one.
      const args = ["--disable-quic", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"];
      context = await (await chromium.launch({ executablePath, args })).newContext();
      // A tab that keeps the window open, because a new window costs more than a test.
      await context.newPage();
    }, 120_000);
    afterAll(() => context?.browser()?.close(), 120_000);
    define(async (url, width = 960) => {
      const page = await context.newPage();
      await page.setViewportSize({ width, height: 600 });
      const faults: string[] = [];
      page.setDefaultTimeout(90_000);
      page.on("pageerror", (error) => faults.push(String(error)));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      page.on("dialog", (dialog) => {
        faults.push(`dialog: ${dialog.message()}`);
        return dialog.dismiss();
      });
      page.on("request", (request) => {
        if (!request.url().startsWith(url.split("#")[0]) && !/^(data|blob):/.test(request.url()))
          faults.push(request.url());
      });
      onTestFinished(async () => {
        await page.close();
        expect(faults).toEqual([]);
      }, 60_000);
      await page.goto(url);
      return page;
    });
  });
}
