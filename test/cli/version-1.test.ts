// Files that release 1.0 read and wrote. If a test here fails, mend the code and leave the fixtures as they are.
import { expect, test } from "vitest";
import { parseCell } from "../../src/cell/parse.js";
import { fitReport } from "../../src/report/fit-report.js";
import { resultCsv } from "../../src/report/text/csv.js";
import { workspace } from "./command.js";
import { example } from "./samples.js";

const fixture = (name: string) => example(`fixtures/version-1/${name}`);
const stored = JSON.parse(fixture("result.json"));

/** Each path to a value in a document, with the value's type. The items of a list count as one. */
const shapeOf = (value: unknown, path = ""): string[] =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, item]) =>
        shapeOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
      )
    : [`${path}: ${typeof value}`];

test("the cell file gives a result with every field of the stored one, and the same values", () => {
  const { json } = workspace({ "cell.yaml": fixture("cell.yaml"), "simulated.s2p": fixture("simulated.s2p") });
  const result = json("fit simulated.s2p --cell cell.yaml --solve eps_s,eps_z --noise 2e-4");
  const fields = shapeOf(stored).filter((field) => !/^\.(notes|warnings)/.test(field));
  expect(shapeOf(result)).toEqual(expect.arrayContaining([...new Set(fields)]));
  expect(result.points).toHaveLength(stored.points.length);
  stored.points.forEach((point, i) => {
    for (const name of ["eps_s", "eps_z"]) {
      expect(Math.abs(result.points[i][name].re - point[name].re)).toBeLessThan(point[name].u_re);
      expect(Math.abs(result.points[i][name].im - point[name].im)).toBeLessThan(point[name].u_im);
    }
  });
});

test("the stored result still makes a CSV file and a report", async () => {
  expect(resultCsv(stored).split("\n")[1]).toContain(`${stored.points[0].frequency},${stored.points[0].eps_s.re},`);
  const report = fitReport(stored, { version: "1.0.0", cells: [await parseCell(fixture("cell.yaml"))], inputs: [] });
  expect(report).toContain("simulated.s2p");
});
