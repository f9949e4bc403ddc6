import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { fromJSONSchema, toJSONSchema } from "zod";
import { materialsOf } from "../../src/cell/cell.js";
import { parseCell } from "../../src/cell/parse.js";
import { cellFileSchema } from "../../src/cell/schema.js";
import { projectPath } from "../reference-tables.js";

const published = projectPath("cell.schema.json");

test("the published JSON Schema is current (`npx vitest run test/cell -u` rewrites it)", async () => {
  const schema = { title: "coaxfit cell file", ...toJSONSchema(cellFileSchema, { io: "input", target: "draft-7" }) };
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(published);
});

test("every example is a valid cell, to the parser and to the published schema", async () => {
  const schema = fromJSONSchema(JSON.parse(readFileSync(published, "utf8")));
  const files = ["examples", "measurements"].flatMap((folder) =>
    readdirSync(projectPath(folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".yaml"))
      .map((name) => projectPath(`${folder}/${name}`)),
  );
  expect(files.length).toBeGreaterThan(30);
  for (const file of files) {
    expect(schema.safeParse(parse(readFileSync(file, "utf8"))).error, file).toBeUndefined();
    expect(materialsOf(await parseCell(readFileSync(file), file)).size).toBeGreaterThan(0);
  }
  expect(schema.safeParse({ sections: [{ radii: [1, 2], layers: ["air"], lenght: 2 }] }).success).toBe(false);
});
