import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { fitReport } from "../../src/report/fit-report.js";
import { fitted } from "../report/fitted.js";
import { downloaded, executablePath, launch, open, overflows } from "./browser.js";

const AWKWARD = `</script><img src=x onerror="alert(1)">&'`;

describe.skipIf(!executablePath)("a report in a browser", () => {
  let folder, browser, page, problems, result, figure;

  beforeAll(async () => {
    const fit = await fitted("sapphire-disc");
    const [cell] = fit.origin.cells;
    const renamed = {
      ...cell,
      materials: new Map([...cell.materials, [AWKWARD, { eps: { re: 2, im: 0 } }]]),
      sections: cell.sections.with(0, { ...cell.sections[0], layers: [AWKWARD] }),
    };
    result = {
      ...fit.result,
      warnings: [AWKWARD],
      measurements: [{ ...fit.result.measurements[0], files: [AWKWARD] }],
    };
    folder = mkdtempSync(join(tmpdir(), "coaxfit-"));
    writeFileSync(join(folder, "report.html"), fitReport(result, { ...fit.origin, cells: [renamed] }));
    browser = await launch();
    ({ page, problems } = await open(browser, join(folder, "report.html"), 768));
    figure = page.locator("[data-name=eps-real]");
  });
  afterEach(() => expect(problems).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  test("keeps names as text, and fits a tablet", async () => {
    expect(await page.title()).toBe(`Fit of ${AWKWARD}`);
    expect(await page.locator("[data-name=cell] svg").textContent()).toContain(AWKWARD);
    expect(await page.locator("img").count()).toBe(0);
    expect(await overflows(page)).toBe(false);
  });

  test("shows values under the pointer and by keyboard", async () => {
    const plot = figure.locator(".plot");
    const shown = async () => Number(/ε′z: ([\d.]+) ± /.exec(await figure.locator(".tooltip").innerText())[1]);
    await plot.hover({ position: { x: (await plot.boundingBox()).width - 3, y: 80 } });
    expect(await shown()).toBeCloseTo(result.points.at(-1).eps_z.re, 2);
    await plot.press("ArrowLeft");
    expect(await shown()).toBeCloseTo(result.points.at(-2).eps_z.re, 2);
  });

  test("switches scales, and saves the SVG that is shown", async () => {
    await figure.getByLabel("log x").check();
    expect(await figure.locator("[data-scales]:visible").getAttribute("data-scales")).toBe("log linear");
    const { name, text } = await downloaded(page, figure.getByRole("button"));
    expect(name).toBe("eps-real.svg");
    const parse = (svg) =>
      new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("clipPath, parsererror").id;
    expect(await page.evaluate(parse, text)).toBe("clip-eps-real-log-linear");
  });
});
