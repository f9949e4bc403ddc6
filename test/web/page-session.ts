// A fresh page for each test, which must end with no error, dialog or request.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { buildPage } from "../../scripts/build-page.js";
import { launch, open } from "./browser.js";
import { driver } from "./page-driver.js";

export const html = await buildPage();

/** ε = 4 − j0.1, in the line of `filledLine`. */
export const PLASTIC = { eps: "4-0.1j" };
export const line = (length) => ({
  "Line or guide": "7mm",
  "Sample's length": `${length}`,
  "Plane 1 to sample": "2",
  "Between the planes": `${length + 5}`,
});
export const middle = ({ points }) => points[points.length >> 1];

export function eachWithPage(take) {
  let folder, browser, page, problems;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "coaxfit-"));
    writeFileSync(join(folder, "coaxfit.html"), html);
    browser = await launch();
  });
  beforeEach(async () => {
    ({ page, problems } = await open(browser, join(folder, "coaxfit.html")));
    await page.locator("#form").waitFor();
    take({ folder, browser, page, user: driver(page) });
  });
  afterEach(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });
}
