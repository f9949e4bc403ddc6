import { format } from "prettier";
import { expect, test } from "vitest";
import { COMMANDS, entriesOf } from "../../src/workflow/options/commands.js";
import { type Entry, flagsOf, libraryOptions, mapFiles } from "../../src/workflow/options/entry.js";
import { FIT, PLAN } from "../../src/workflow/options/fit.js";
import { setupsOf } from "../../src/workflow/setups.js";

const code = (text: string) => text.replace(/--[a-z-]+/g, "`$&`").replaceAll("|", "\\|");

/** An option that an earlier command has too is only named. */
function reference() {
  const seen = new Map();
  const sections = Object.entries(COMMANDS).map(([command, { groups }]) => {
    const shared: string[] = [];
    const tables = Object.entries(groups).flatMap(([heading, entries]) => {
      const rows = Object.entries<Entry>(entries).flatMap(([name, entry]) => {
        if (seen.has(entry)) return (shared.push(`\`--${name}\``), []);
        seen.set(entry, command);
        const shape = entry.kind ? ` ${entry.kind.shape.toUpperCase().replaceAll("|", "\\|")}` : "";
        return `| \`--${name}${shape}\` | ${code(entry.help)}${entry.required ? " Required." : ""} |`;
      });
      return rows.length > 0 ? [`| ${heading} | Meaning |`, "|-|-|", ...rows].join("\n") : [];
    });
    return [`## ${command}`, ...tables, ...(shared.length > 0 ? [`As above: ${shared.join(", ")}.`] : [])].join("\n\n");
  });
  const head = `# Options

<!-- Made from src/workflow/options by \`npx vitest run test/workflow/options --update\`. -->

Every option of every [command](commands.md), as \`--help\` describes it.`;
  return format([head, ...sections].join("\n\n"), { parser: "markdown" });
}

test("the manual's reference is that of the table", async () =>
  expect(await reference()).toMatchFileSnapshot("../../docs/options.md"));

test("each option that a command reads stands in its help", () => {
  expect(entriesOf("fit")).toEqual(FIT);
  expect(entriesOf("plan")).toEqual(PLAN);
});

test("an option excludes only ones that exist", () => {
  const all = Object.keys(COMMANDS).flatMap((name) => Object.entries(entriesOf(name)));
  const rivals = all.flatMap(([, { excludes = [] }]) => excludes);
  expect(all.map(([name]) => name)).toEqual(expect.arrayContaining(rivals));
});

test("every flag is in lower case, and the library has it in camel case", () => {
  for (const name of Object.keys(COMMANDS).flatMap((command) => Object.keys(entriesOf(command))))
    expect(name).toMatch(/^[a-z]+(-[a-z]+)*$/);
  expect(libraryOptions(FIT, flagsOf(FIT, { "cable-drift": "0.01" }))).toEqual({ cableDrift: 0.01 });
});

test("each measurement gets its own value, and lists add up", () => {
  const typed = { length: ["2", "3 in"], line: "7mm", solve: ["eps", "MU"], band: ["1GHz:2GHz", "3GHz:4GHz"] };
  const [first, second] = setupsOf(FIT, ["a", "b"], typed).map(({ options }) => flagsOf(FIT, options));
  expect(first).toEqual({
    line: "7mm",
    length: { value: 2e-3 },
    solve: ["eps", "mu"],
    band: [
      [1e9, 2e9],
      [3e9, 4e9],
    ],
  });
  expect(second.length).toEqual({ value: 0.0762 });
});

test("the files that options name can be moved", () => {
  const typed = { cell: "c.yaml", standard: ["air=a.s1p"], adapters: ",b.s2p", model: "debye" };
  expect(mapFiles(FIT, typed, (file) => `x/${file}`)).toEqual({
    ...{ cell: "x/c.yaml", standard: ["air=x/a.s1p"], adapters: ",x/b.s2p", model: "debye" },
  });
});

test.each([
  ["temperature", "25,0", "25.0"],
  ["filling", "2,05", "2.05"],
  ["noise", "0,001", "0.001"],
  ["probe", "0,6, 1,6", "0.6, 1.6"],
  ["require", "eps_real=5,4:6,6", "eps_real=5.4:6.6"],
])("a decimal comma in %s is named", (name, text, meant) =>
  expect(() => flagsOf(FIT, { [name]: text })).toThrow(`Use a decimal point, not a comma: "${meant}".`),
);
