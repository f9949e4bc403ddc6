import { strFromU8, unzipSync } from "fflate";
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lineCell } from "../../src/cell/lines.js";
import { addNoise } from "../../src/measurement/noise.js";
import { formatMeasurement } from "../../src/measurement/write.js";
import { referSimulation, simulate } from "../../src/scattering/simulate.js";
import { filledLine, measuredPoints, touchstone } from "../cli/samples.js";
import { executablePath, open, overflows } from "./browser.js";
import { shipped } from "./page-driver.js";
import { PLASTIC, eachWithPage, html, line, middle } from "./page-session.js";

test("the page is under 2.3 MB, of which under 1.6 MB come before the packed PDF writer", () => {
  expect(Buffer.byteLength(html)).toBeLessThan(2.3e6);
  expect(html.slice(0, html.indexOf('<script id="pdf-writer"')).length).toBeLessThan(1.6e6);
  expect(html).toContain("SIL OPEN FONT LICENSE");
});

describe.skipIf(!executablePath)("the page in a browser", () => {
  let folder, browser, page, user;
  eachWithPage((fresh) => ({ folder, browser, page, user } = fresh));

  /** The text of the page, less its commands. */
  const prose = () => page.locator("#page :is(p, li):not(:has(code))").allInnerTexts().then(String);

  test("fits a ring as the command does, offers the files, and fits a phone", async () => {
    await user.measure({ "absorber.csv": shipped("absorber-gap/simulated.csv") });
    for (const part of ["A loose ring", "More options"]) await user.unfold(part);
    await user.fill({
      ...{ "Line or guide": "7mm", "Plane 1 to sample": "5", "Between the planes": "15" },
      ...{ "Sample's bore": "3.1", "Sample's diameter": "6.94", Eccentricity: "0", Permeability: "mu" },
      ...{ Reference: "line", Band: "2GHz:4GHz, 6GHz:8GHz", "Headline frequency": "3GHz", "Sample's length": "2mm" },
    });
    await page.getByLabel("Exact").check();
    await user.control("Sample's length").focus();
    await page.locator("#drawing").getByText("30 µm gap, enlarged").first().waitFor();
    expect(await user.fit(() => page.keyboard.press("Enter"))).toBe("Sound.");
    expect(await page.locator("#output > :first-child h2").innerText()).toBe("Sound");
    expect(await page.locator(".answer").innerText()).toMatch(/^At 3 GHz/);

    const { points, solved } = await user.confirmedResult();
    expect([solved, points.length]).toEqual([["eps", "mu"], 18]);
    expect((await user.download("result.csv")).text.trim().split("\n")).toHaveLength(19);
    expect((await user.download("cell.yaml")).text).toContain("[3.04, 3.1, 6.94, 7]");
    for (const width of [1280, 768, 360]) {
      await page.setViewportSize({ width, height: 800 });
      expect(await overflows(page), `at ${width}`).toBe(false);
    }
    expect(await page.locator("#outdated").isVisible()).toBe(false);
    await user.fill({ "Sample's length": "2.1" });
    expect(await page.locator("#outdated").isVisible()).toBe(true);

    // The report's script is made from the page's minified code, so it is tried here as well.
    const report = await user.download("report.html");
    expect(report.text).toContain(createHash("sha256").update(user.files["absorber.csv"]).digest("hex"));
    writeFileSync(join(folder, report.name), report.text);
    const saved = await open(browser, join(folder, report.name), 360);
    expect(await overflows(saved.page)).toBe(false);
    await saved.page.locator("[data-name=mu-real] .plot").hover();
    expect(await saved.page.locator(".tooltip:visible").innerText()).toMatch(/GHz\nμ′: [\d.]+ ± /);
    await saved.page.close();
    expect(saved.problems).toEqual([]);
  });

  test("fits a batch past a bad file, and then the same files jointly", async () => {
    const [short, long] = [await touchstone(4, PLASTIC), await touchstone(7, PLASTIC)];
    await user.measure({ "short.s2p": short, "notes.txt": "just\nwords\n" });
    await user.choose("Add more files", { "long.s2p": long });
    await user.fill(line(4));
    await page.getByLabel("Exact").check();
    await user.fill({ "Sample's length": "7", "Between the planes": "12" }, await user.own("long.s2p"));
    await page.locator("#drawing").getByText("The cell of long.s2p").waitFor();
    expect(await user.fit()).toBe("Of 3 samples, 2 are sound and 1 could not be fitted.");

    const zipped = unzipSync((await user.download("batch.zip")).bytes);
    const { read } = await user.command("#fit-command", "--out", "batch");
    const rounded = (text) => text.replace(/\d\.\d{4}\d+/g, (number) => number.slice(0, 4));
    for (const name of ["summary.csv", "long/result.csv"])
      expect(rounded(strFromU8(zipped[name]))).toBe(rounded(read(`batch/${name}`)));
    await page.setViewportSize({ width: 360, height: 800 });
    expect(await overflows(page)).toBe(false);
    await page.locator("#output").getByRole("link", { name: "long.s2p" }).first().click();
    expect(middle(JSON.parse((await user.download("result.json")).text)).eps_s.re).toBeCloseTo(4, 2);
    expect(await page.locator("#result-title").innerText()).toBe("Fit of long.s2p");

    await user.button("Remove notes.txt").click();
    await page.getByLabel("Joint fit").check();
    await user.fill({ Model: "constant" });
    expect(await user.fit()).toBe("Sound.");
    const joint = await user.confirmedResult();
    expect([joint.measurements.length, joint.model.name]).toEqual([2, "constant"]);
    expect(middle(joint).eps_s.re).toBeCloseTo(4, 2);
  });

  test("takes a sheet with its files, and shows its summary, trend, figures and a stack", async () => {
    const names = [10, 40, 70].map((celsius) => `resin-${celsius}.s2p`);
    const sheet = `File;T (°C);Length (mm)\n${names.map((name) => `${name};${name.slice(6, 8)};5,0\n`).join("")}lost.s2p;90;5\n`;
    Object.assign(user.files, { "sheet.csv": sheet, "cell.yaml": shipped("resin-series/cell.yaml") });
    for (const name of names) user.files[name] = shipped(`resin-series/${name}`);
    await user.drop(user.files);
    await user.button("Remove sheet.csv").waitFor();
    await user.fill({ Model: "debye" });
    expect(await user.fit()).toBe("Of 4 samples, 3 are sound and 1 could not be fitted.");
    expect(await page.locator("#output").innerText()).toMatch(/sheet\.csv, row 5: lost\.s2p[^]*T \(°C\)[^]*τ/);
    const { line, read } = await user.command("#fit-command", "--out", "batch");
    expect(line).toBe("--sheet sheet.csv --cell cell.yaml --model debye");
    expect((await user.download("summary.csv")).text.split("\n")[0]).toBe(read("batch/summary.csv").split("\n")[0]);

    await user.view("Series", { "At frequency": "20GHz" });
    expect(await page.locator("#update-error").innerText()).toMatch(/“At frequency” = 20 GHz is outside the sweep/);
    await user.view("Series", { "At frequency": "", Quantities: "tau", Law: "arrhenius" });
    expect(await page.locator("#output .command").innerText()).toContain('trend batch --against "T (°C)" --of tau');
    expect(JSON.parse((await user.download("trend.json")).text).parameters[1].value / 25e3).toBeCloseTo(1, 2);
    await user.view("Series", { Law: "colour" });
    expect((await user.download("figure.svg")).text).toContain("T (°C):");
    await user.view("Stack", { "Thicknesses to try": "1:6:6" });
    expect(JSON.parse((await user.download("stack.json")).text).stack.thicknesses).toHaveLength(2);
    await page.setViewportSize({ width: 360, height: 800 });
    expect(await overflows(page)).toBe(false);
  });

  test("knows a sheet among the files that are chosen, also in an example's place", async () => {
    await user.fill({ "Or a simulated example": "resin-series" });
    await user.button("Remove sheet.csv").waitFor();
    const [name, own] = ["resin-10.s2p", "own.csv"];
    await user.measure({ [own]: `File;Length (mm)\n${name};5,0\n`, [name]: shipped(`resin-series/${name}`) });
    await expect.poll(() => page.locator("#fit-command pre").innerText()).toBe("coaxfit fit --sheet own.csv");
  });

  test("merges parts of one name, and removes adapters, a thru and a wrong sign", async () => {
    const points = (await measuredPoints(4, PLASTIC)).map((point) => {
      const reversed = ({ re, im }) => ({ re: -re, im: -im });
      return { ...point, s11: reversed(point.s11), s22: reversed(point.s22) };
    });
    const [low, high] = [points.slice(0, 15), points.slice(15)].map((part) => formatMeasurement("a.s2p", part));
    await user.measure({ "part.s2p": low });
    await user.choose("Add more files", { "part.s2p": high });
    Object.assign(user.files, { "part.s2p": low, "part (2).s2p": high });
    await page.getByLabel("Parts of one measurement").check();
    await page.getByText("31 points").waitFor();
    for (const part of ["Calibration, standards", "More options", "A loose ring"]) await user.unfold(part);
    // The 3 mm of air behind the sample are taken for an adapter.
    const air = lineCell({ line: "7mm", length: 3e-3 });
    const cell = { ...air, materials: new Map(air.materials).set("sample", {}) };
    const adapter = referSimulation(
      cell,
      simulate(
        cell,
        points.map(({ frequency }) => frequency),
      ),
      50,
    );
    await user.choose("Adapter at port 2", { "adapter.s2p": formatMeasurement("a.s2p", adapter.points) });
    await user.fill({ ...line(4), "Between the planes": "6", "Thru's length": "0", Calibration: "trl" });
    for (const name of ["S11", "S22"]) await page.locator("#negate").getByLabel(name).check();
    await page.getByLabel("Filled").check();
    expect(await user.fit()).toBe("Sound.");
    const result = await user.confirmedResult();
    expect(result.line).toMatch(
      /--merge .*--filled --calibration trl --thru 0 --adapters ,adapter.s2p --negate s11,s22/,
    );
    expect(middle(result).eps_s.re).toBeCloseTo(4, 2);
  });

  test("fits a typed resonance in a split cylinder", async () => {
    await user.unfold("A resonator's frequency and Q");
    await user.fill({ "With the sample": "9.55844GHz,Q=2121", Empty: "10.04360GHz,Q=13980" });
    await user.control("Empty").blur();
    await user.fill({ "Split cylinder": "38.1, 25", "Sample's length": "0.762" });
    await user.fit();
    const { points, measurements } = await user.confirmedResult();
    expect([points[0].eps_s.re, measurements[0].resonator.empty.peak.mode]).toEqual([expect.closeTo(3.72, 2), "TE011"]);
  });

  test("fits the example of raw horns", async () => {
    await user.fill({ "Or a simulated example": "sheet-horns" });
    for (const name of ["simulated", "empty", "plate"]) user.files[`${name}.s2p`] = shipped(`sheet-horns/${name}.s2p`);
    await user.fit();
    const result = await user.confirmedResult();
    expect(result.line).toMatch(/--free-space .*--plate 2/);
    expect(middle(result).eps_s.re).toBeCloseTo(4.2, 1);
  });

  test("calibrates a probe by its standards, and asks for their temperature", async () => {
    const named = (...names) => Object.fromEntries(names.map((name) => [name, shipped(`gel-probe/${name}`)]));
    await user.fill({ "Or a simulated example": "gel-probe" });
    await user.button("Remove water.s1p").waitFor();
    await user.measure(named("simulated.s1p"));
    await expect.poll(() => page.locator("#standard-list > li").count()).toBe(0);
    expect(await page.locator("#fit-command pre").innerText()).toBe("coaxfit fit simulated.s1p");

    await page.getByLabel("An open-ended probe").check();
    await user.choose("Standards", named("short.s1p", "air.s1p", "water.s1p"));
    await user.unfold("More options");
    await page.getByLabel("Filled").check();
    await user.fill({
      "Probe's diameters": "0.51, 1.68",
      "Insulator's ε": "2.05",
      "Temperature (°C)": "",
      Band: "4GHz:8GHz",
    });
    expect(await user.fit()).toBe("Not fitted.");
    expect(await user.errorBeside("temperature")).toMatch(
      /water depends on its temperature.*“Temperature \(°C\)” = 25/,
    );
    await user.fill({ "Temperature (°C)": "25" });
    expect(await user.fit()).toBe("Sound.");
    const result = await user.confirmedResult();
    expect(result.standards.map(({ name }) => name)).toEqual(["short", "air", "water"]);
    // The simulated gel: 6 + 50/(1 + jωτ), with τ = 9 ps.
    const { frequency, eps_s } = middle(result);
    expect(eps_s.re / (6 + 50 / (1 + (2 * Math.PI * frequency * 9e-12) ** 2))).toBeCloseTo(1, 1);

    // The same water as a table, by Kaatze's figures for 25 °C.
    const rows = [4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8].map((f) => [
      f * 1e9,
      5.085 + 73.3 / (1 + (f / 19.24) ** 2),
      (73.3 * (f / 19.24)) / (1 + (f / 19.24) ** 2),
    ]);
    await user.fill({ "What was measured": "water.csv", "Temperature (°C)": "" });
    expect(await user.fit()).toBe("Not fitted.");
    expect(await user.errorBeside("known")).toMatch(/water.csv is not among the files/);
    await user.choose("Known materials", { "water.csv": ["frequency_hz,eps_real,eps_loss", ...rows].join("\n") });
    expect(await user.fit()).toBe("Sound.");
    expect(middle(await user.confirmedResult()).eps_s.re / eps_s.re).toBeCloseTo(1, 2);
  });

  test("fits a sheet with a gap in a guide, with the empty holder", async () => {
    await user.measure({ "sheet.s2p": shipped("laminate-wr90/simulated.s2p") });
    await user.fill({ "Sample's bore": "3.1", "Line or guide": "WR90" });
    expect(await page.locator("#adjust label:visible").allInnerTexts()).toEqual([
      "position",
      "length",
      "holder",
      "height",
    ]);
    for (const part of ["Calibration, standards", "More options"]) await user.unfold(part);
    await user.choose("Empty holder", { "empty.s2p": shipped("laminate-wr90/empty.s2p") });
    await user.fill({
      "Sample's length": "5",
      "Plane 1 to sample": "20",
      "Between the planes": "50",
      "Sample's height": "10.06",
      Band: "9GHz:10GHz",
    });
    expect(await user.fit()).toMatch(/^Sound/);
    const { line, measurements } = await user.confirmedResult();
    expect(line).not.toContain("--bore");
    expect(Math.abs(measurements[0].empty.length.value - 0.05)).toBeCloseTo(2e-4, 4);
  });

  test("fits a shorted line by keyboard alone, and assumes no line", async () => {
    const shorted = lineCell({ line: "3.5mm", length: 3e-3, offset: 10e-3, short: true });
    const cell = { ...shorted, materials: new Map(shorted.materials).set("sample", { eps: { re: 4, im: -0.4 } }) };
    const { points } = referSimulation(
      cell,
      simulate(
        cell,
        Array.from({ length: 21 }, (_, i) => 2e9 + i * 2e8),
      ),
      50,
    );
    const buffer = Buffer.from((user.files["a.s1p"] = formatMeasurement("a.s1p", addNoise(points, 1e-4, 1))));
    const { keyboard } = page;
    const tabTo = async (selector) => {
      for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
        expect(presses, selector).toBeLessThan(30);
        await keyboard.press("Tab");
      }
    };
    const chooser = page.waitForEvent("filechooser");
    await tabTo("#files");
    await keyboard.press("Space");
    await (await chooser).setFiles({ name: "a.s1p", mimeType: "", buffer });
    await tabTo("#length");
    await keyboard.type("3");
    expect(await user.fit(() => keyboard.press("Enter"))).toBe("Not fitted.");
    expect([await user.errorBeside("line"), await user.focused()]).toEqual([
      expect.stringMatching(/^Choose the line/),
      "line",
    ]);
    await keyboard.type("3.5");
    await tabTo("#offset");
    await keyboard.type("10");
    await tabTo("summary");
    await keyboard.press("Enter");
    await tabTo("#short");
    await keyboard.press("Space");
    await tabTo("#fit");
    expect(await user.fit(() => keyboard.press("Enter"))).toMatch(/^Sound/);
    expect(await user.focused()).toBe("result-title");

    await tabTo("#report");
    for (const key of ["ArrowRight", "ArrowRight"]) await keyboard.press(key);
    await user.button("Download a_material.csv").waitFor();
    await tabTo("#downloads button");
    const [download] = await Promise.all([page.waitForEvent("download"), keyboard.press("Enter")]);
    expect(download.suggestedFilename()).toBe("a_material.csv");
    await user.view("Report");
    expect(middle(await user.confirmedResult()).eps_s.re).toBeCloseTo(4, 1);
  });

  test("says where a file states other dimensions, and its warnings lead to its own fields", async () => {
    const header = "! Sample thickness = 4 mm\n! Distance to sample = 2 mm\n! Sample holder length = 9 mm\n";
    await user.measure({ "ring.s2p": header + (await touchstone(4, PLASTIC)) });
    await page.locator('#length[placeholder="4, as the file states"]').waitFor();
    await page.getByLabel("Exact").check();
    await user.fill({ "Line or guide": "7mm", "Sample's length": "4.5" });
    expect(await page.locator("#length-note:not(:empty)").innerText()).toContain("ring.s2p states 4 mm");
    expect(await user.fit()).not.toBe("Sound.");
    expect(await page.locator(".verdict").innerText()).toContain("“Sample's length” = 4");
    expect(await prose()).not.toMatch(/--[a-z]/);
    await page.locator(".verdict").getByRole("link", { name: "Sample's length" }).first().click();
    expect(await user.focused()).toBe("length");

    await user.fill({ "Sample's length": "" });
    await page.locator("#adjust").getByLabel("position").uncheck();
    expect(await user.fit()).toBe("Sound.");
    expect((await user.confirmedResult()).line).toBe("ring.s2p --line 7mm --exact --adjust none");
    expect(await page.locator("#length-note").innerText()).toBe("");
  });

  test("derives, exports and plots as the commands do, also from a saved result", async () => {
    await user.measure({ "ring.s2p": await touchstone(4, { eps: "8-2j" }, 15) });
    await user.fill(line(4));
    await user.fit();
    const saved = (user.files["result.json"] = (await user.download("result.json")).text);
    const numbersIn = (text) =>
      text.match(/-?\d[\d.]*(e[-+]?\d+)?/g).map((number) => Number(Number(number).toPrecision(6)));

    await user.view("Derive", { "Filler's share": "60%" });
    expect(await user.errorBeside("rule")).toMatch(/both “Filler's share”.*“Mixing rule”/);
    await user.view("Derive", { "Mixing rule": "looyenga", "Layers' thicknesses": "2, 3" });
    const derived = unzipSync((await user.download("derived.zip")).bytes);
    const { read } = await user.command("#output");
    for (const name of ["layers.csv", "derived.csv"])
      expect(numbersIn(strFromU8(derived[name]))).toEqual(numbersIn(read(`derived/${name}`)));
    expect(strFromU8(derived["reflection-map.svg"])).toMatch(/^<svg/);

    await user.view("Export", { Format: "hfss", "Material's name": "my/ring" });
    const [exported, files] = [await user.command("#output"), unzipSync((await user.download("my_ring.zip")).bytes)];
    expect(Object.keys(files).length).toBeGreaterThan(1);
    for (const [name, bytes] of Object.entries(files)) expect(strFromU8(bytes)).toBe(exported.read(name));
    await user.view("Export", { Format: "poles", "Most poles": "2" });
    const poles = (await user.download("poles.json")).text;
    expect(numbersIn(poles)).toEqual(numbersIn((await user.command("#output")).read("poles.json")));

    await user.unfold("saved earlier");
    await user.choose("Open result.json", { "earlier.json": saved, "other.json": "{}" });
    expect(await user.errorBeside("saved")).toContain("other.json");
    await page.getByText("Saved result earlier.json").waitFor();
    await user.view("Figure", { "Label of ring": "Ring <1>", "Figure's width": "10" });
    expect(await user.errorBeside("width")).toContain("60 mm to 300 mm");
    await user.view("Figure", { "Figure's width": "100" });
    expect((await user.download("figure.svg")).text).toContain("Ring &lt;1&gt;");
    expect((await user.command("#output", "--out", "figure.svg")).read("figure.svg")).toBe(
      (await user.download("figure.svg")).text,
    );
    // 100 mm at 600 dots an inch, and in points.
    const png = (await user.download("figure.png")).bytes;
    expect([png.readUInt32BE(16), png.includes("pHYs")]).toEqual([2362, true]);
    expect((await user.download("figure.pdf")).text).toMatch(/^%PDF[^]*MediaBox \[0 0 283\.46[^]*Arimo/);
    await page.setViewportSize({ width: 360, height: 800 });
    expect(await overflows(page)).toBe(false);
  });

  test("cancels a fit, and then fits an example with a formula", async () => {
    await user.fill({ "Or a simulated example": "alumina-gap" });
    // The page presses Cancel at the first sign of progress, which comes before the result however fast the machine.
    await page.evaluate(() => {
      const [progress, cancel] = ["fit-progress", "fit-cancel"].map((id) => document.getElementById(id));
      const observer = new MutationObserver(() => {
        if (!progress.getAttribute("value")) return;
        observer.disconnect();
        cancel.click();
      });
      observer.observe(progress, { attributes: true });
    });
    expect(await user.fit()).toBe("Cancelled.");
    expect(await page.locator("#result").isVisible()).toBe(false);
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);

    await user.fill({ Band: "3GHz:5GHz", Model: "other", "Sum or formula": "a-j*b" });
    expect(await user.fit()).toMatch(/^Sound/);
    expect(Number(/= ([\d.]+)/.exec(await page.locator(".answer strong").first().innerText())[1])).toBeCloseTo(9.8, 1);
  });

  test("shows each error beside its field, and loses nothing typed", async () => {
    await user.fill({ ...line(4), "Sample's bore": "2.9" });
    await user.control("Sample's bore").blur();
    expect(await user.errorBeside("bore")).toMatch(/smaller than the centre conductor/);

    const name = '<img src=x onerror="alert(1)">.csv';
    await user.measure({ [name]: "just\nwords\n" });
    expect(await user.fit()).toBe("Not fitted.");
    expect(await page.locator("#measurements-list .error").innerText()).toContain(name);
    expect(await page.locator("#measurements-list :focus").count()).toBe(1);
    expect(await user.control("Sample's bore").inputValue()).toBe("2.9");

    const ring = await touchstone(4, PLASTIC);
    await user.measure({ "a.s2p": ring, "b.s2p": ring });
    await user.fill({ "Sample's bore": "" });
    const own = await user.own("a.s2p");
    await user.fill({ "Sample's diameter": "6.9" }, own);
    await user.fit();
    expect(await user.errorBeside("diameter")).toMatch(/Only some files/);
    await user.fill({ "Sample's diameter": "" }, own);
    await user.fill({ Permittivity: "eps_s,eps_z" });
    await user.fit();
    expect(await user.errorBeside("solve")).toMatch(/Leave ε along the axis out of “Solve for”/);
  });

  test("takes measurements and a cell file in one drop, and labels every control", async () => {
    const [ring, cell] = [await touchstone(4, PLASTIC), filledLine(4)];
    await user.drop({ "a.s2p": ring, "b.s2p": ring, "holder.json": cell });
    await page.locator("#drawing").getByText("4 mm").first().waitFor();
    await user.fit();
    expect(await page.locator("#fit-command pre").innerText()).toBe("coaxfit fit a.s2p b.s2p --cell holder.json");
    await page.locator("#cell").fill(cell.replace("length", "lenght"));
    await page.locator("#cell").blur();
    expect(await user.errorBeside("cell")).toMatch(/line \d+.*Did you mean "length"/);

    await user.own("a.s2p");
    const unlabelled = (controls) => controls.filter((one) => !one.labels.length && !one.ariaLabel).map(({ id }) => id);
    expect(await page.locator("input, select, textarea").evaluateAll(unlabelled)).toEqual([]);
    const ids = await page.locator("[id]").evaluateAll((all) => all.map(({ id }) => id));
    expect(ids.filter((id, i) => ids.indexOf(id) !== i)).toEqual([]);
  });
});
