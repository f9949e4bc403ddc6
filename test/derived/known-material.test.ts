import { describe, expect, test } from "vitest";
import { formatCell } from "../../src/cell/format.js";
import { deviated, deviationsAt, tensorAt } from "../../src/cell/material.js";
import { parseCell } from "../../src/cell/parse.js";
import { cellWarnings } from "../../src/cell/warnings.js";
import { readMaterial } from "../../src/derived/known-material.js";
import { complex } from "../../src/numerics/complex.js";
import { workbook } from "../workbook.js";
import { flagged, resultOf } from "./results.js";

const cellWith = (board, load?) =>
  parseCell({ materials: { board }, sections: [{ diameters: [3, 7], layers: ["board"] }] }, "cell", load);
const near = (re, im) => ({ re: expect.closeTo(re, 4), im: expect.closeTo(im, 4) });
const changes = (material, component, frequency = 1e9) =>
  deviationsAt(material, frequency).map((each) => each[component]);

describe("a tolerance", () => {
  test.each([
    ["4.4-0.08j ± 0.044", [near(0.044, -0.0008)]],
    ["4.4-0.08j +- 0.044", [near(0.044, -0.0008)]],
    ["(4.4 - 0.08j)+/-1 %", [near(0.044, -0.0008)]],
    ["4.4 - 0.08j*f/1e9 ± 1%", [near(0.044, -0.0008)]],
    ["4.4-0.08j ± (0.05+0.01j)", [near(0.05, 0), near(0, 0.01)]],
    ["4.4-0.08j ± 0", []],
  ])("in %s is no subtraction", async (eps, deviations) => {
    const cell = await cellWith({ eps });
    for (const board of [cell, await parseCell(formatCell(cell))].map(({ materials }) => materials.get("board"))) {
      expect(tensorAt(board, 1e9).eps_s).toEqual(near(4.4, -0.08));
      expect([changes(board, "eps_s"), changes(board, "eps_z")]).toEqual([deviations, deviations]);
    }
  });

  test.each(["4.4+-0.08j", "4.4 +- f", "4.4 ± -1", "4.4 ± 1 ± 2", "4.4 ±"])("in %s is refused", (eps) =>
    expect(cellWith({ eps })).rejects.toThrow(/material "board", eps: .* not a value with its standard uncertainty/),
  );

  test("of each key is an error of its own", async () => {
    const board = (
      await cellWith({ eps_s: "4 ± 0.1", eps_z: 5, mu: "2 ± 5%", sigma: "0.05563 S/m ± 10%" })
    ).materials.get("board");
    expect(changes(board, "eps_z")).toEqual([near(0, 0), near(0, 0), near(0, -0.1)]);
    expect(tensorAt(deviated(board, [1, -2, 0]), 1e9)).toMatchObject({ eps_s: near(4.1, -1), mu_z: near(1.8, 0) });
  });
});

describe("a file", () => {
  const rows = [
    ["frequency_hz", "eps_real", "u_eps_real", "eps_loss", "u_eps_loss"],
    [1e9, 4, 0.1, 4, 0.02],
    [4e9, 3, 0.3, 1, 0.04],
  ];
  const csv = rows.join("\n");
  const read = (data) => readMaterial({ name: "board.csv", data });

  test.each([
    ["result.csv's columns", csv],
    ["a spreadsheet's", `Board 7\r\n\r\n${csv.replaceAll(",", ";").replaceAll(".", ",")}\r\n;;;;\r\n`],
    ["a workbook", workbook({ Notes: [["none"]], Board: [["Board 7"], ...rows] })],
    [
      "primes and GHz",
      "f (GHz)\tε′\tu_eps_real\teps_tan_delta\tu_eps_loss\n4\t3\t0.3\t0.333333\t0.04\n1\t4\t0.1\t1\t0.02",
    ],
  ])("with %s is interpolated, so that conduction stays 1/f", async (_, data) => {
    const board = await read(data);
    expect(tensorAt(board, 2e9)).toMatchObject({ eps_s: near(3.5, -2), eps_z: near(3.5, -2), mu_s: near(1, 0) });
    expect(changes(board, "eps_s", 2e9)).toEqual([near(0.2, 0), near(0, 0.03)]);
  });

  test("that ends inside the sweep is in more doubt there, with a warning", async () => {
    const cell = await cellWith({ file: "board.csv" }, () => read(csv));
    expect(formatCell(cell)).toContain('board: { file: "board.csv" }');
    expect(changes(cell.materials.get("board"), "eps_s", 8e9)[0].re).toBeCloseTo(Math.hypot(0.3, Math.LN2));
    expect(cellWarnings(cell, [1e9, 4e9])).toEqual([]);
    expect(cellWarnings(cell, [1e9, 8e9])).toEqual([expect.stringMatching(/known only from 1 GHz to 4 GHz/)]);
  });

  test("may be a result, whose failed points are left out", async () => {
    const result = {
      rms: 0,
      ...resultOf([1e9, 2e9, 4e9], { eps: (f) => complex(f === 2e9 ? 99 : 4, -0.1), mu: () => complex(2, -1) }),
    };
    const board = await read(JSON.stringify(flagged(result, "not-converged", (_, i) => i === 1)));
    expect(tensorAt(board, 2e9)).toMatchObject({ eps_z: near(4, -0.1), mu_z: near(2, -1) });
    expect(changes(board, "mu_z")[2].re).toBeCloseTo(result.points[0].mu_s.u_re, 9);
    await expect(read(JSON.stringify({ ...result, verdict: "unusable" }))).rejects.toThrow(/not to be used/);
  });

  test.each([
    ["frequency,s11.re\n1,2", /neither a saved result nor a table/],
    [csv.replace("0.3", "O.3"), /line 3: u_eps_real is "O.3"/],
    [csv.replace("0.3", "0,3"), /line 3: it has more cells/],
    [csv.replace("4000000000", "1000000000"), /two different rows at 1 GHz/],
    ["frequency_hz,eps_real\n1e9,2", /no eps_loss/],
  ])("that is at fault is refused (%#)", (data, message) => expect(read(data)).rejects.toThrow(message));
});
