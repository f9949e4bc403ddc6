// Runs what the README, the docs, the examples' comments and --help tell a user to type, against the packed package.
import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { parseCell } from "../../src/cell/parse.js";
import { projectPath } from "../reference-tables.js";
import { shell } from "./shell.js";

const { consumer, files } = inject("release");
const installed = join(consumer, "node_modules/coaxfit");
const bin = join(consumer, "node_modules/.bin");
const textOf = (file: string) => readFileSync(join(installed, file), "utf8");

/** A new folder in the consumer's project, with the examples in it. */
function scratch() {
  const folder = mkdtempSync(join(consumer, "scratch-"));
  for (const name of ["measurements", "examples"])
    cpSync(join(installed, name), join(folder, name), { recursive: true });
  return folder;
}

/** The commands in a text: lines, or their parts after `&&`, that start with coaxfit or cd. */
const commandsIn = (text: string) =>
  [...text.replace(/\\\n/g, " ").matchAll(/(?:^#? *|&& )(?:npx )?((?:coaxfit|cd) .*)$/gm)].map(
    ([, command]) => command,
  );

/** A fit must be sound, unless its comment says that it shows a mistake. That must then be named. */
function runAll(commands: string[]) {
  let folder = scratch();
  for (const command of commands) {
    if (command.startsWith("cd ")) {
      folder = join(folder, command.slice(3));
      continue;
    }
    const output = shell(`{ ${command}\n} 2>&1`, folder, bin);
    expect(output, command).not.toMatch(/^error:/m);
    if (command.endsWith("# wrong on purpose")) expect(output, command).toMatch(/^warning: The likely cause/m);
    else if (command.startsWith("coaxfit fit ")) expect(output, command).not.toMatch(/^warning:/m);
  }
}

/** The anchor of each heading, as GitHub makes it. */
const anchorsIn = (text: string) =>
  [...text.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const blocksIn = (text: string, languages: string) =>
  [...text.matchAll(new RegExp(`^\`\`\`(?:${languages})\\n([^]*?)^\`\`\``, "gm"))].map(([, block]) => block);

describe.each(files.filter((file) => file.endsWith(".md")))("%s", (page) => {
  const text = textOf(page);
  const commands = blocksIn(text, "sh|bash").flatMap(commandsIn);
  const cells = blocksIn(text, "yaml").filter((block) => /^sections:/m.test(block));
  const snippets = blocksIn(text, "ts").filter((block) => block.includes('from "coaxfit"'));

  if (commands.length > 0) test("its commands run", () => runAll(commands));

  test.each(cells.map((cell, i) => [i + 1, cell]))("cell file %i is valid", async (_, cell) => {
    await expect(parseCell(cell, page)).resolves.toHaveProperty("kind");
  });

  test.each(snippets.map((snippet, i) => [i + 1, snippet]))("snippet %i compiles strictly and runs", (_, snippet) => {
    const folder = scratch();
    writeFileSync(join(folder, "snippet.ts"), snippet);
    const tsc = `"${projectPath("node_modules/.bin/tsc")}" --strict --skipLibCheck --module nodenext --types node`;
    expect(shell(`${tsc} snippet.ts && node snippet.js`, folder)).not.toMatch(/NaN|undefined/);
  });

  test.each(blocksIn(text, "python").map((snippet, i) => [i + 1, snippet]))("Python snippet %i runs", (_, snippet) => {
    const folder = scratch();
    writeFileSync(join(folder, "snippet.py"), snippet);
    expect(shell("python3 snippet.py", folder, bin)).toMatch(/^sound\n(\S+ \S+ \S+\n)+$/);
  });

  test("its links lead to files of the project, and to their headings", () => {
    const prose = text.replace(/`[^`\n]*`/g, "");
    const broken = [...prose.matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]+))?\)/g)].filter(([, file, anchor]) => {
      const target = projectPath(file ? join(dirname(page), file) : page);
      return !existsSync(target) || (anchor && !anchorsIn(readFileSync(target, "utf8")).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test.each(["", "fit", "simulate", "modes", "plan", "read", "page", "derive", "export", "plot", "trend"])(
  "the examples of `coaxfit %s --help` run",
  (name) => {
    const commands = commandsIn(shell(`coaxfit ${name} --help`, consumer, bin).split("\nExamples:")[1]);
    expect(commands).not.toEqual([]);
    runAll(commands);
  },
);

test("the command at the top of each example runs", () => {
  const examples = files.filter((file) => file.endsWith(".yaml"));
  const commands = examples.flatMap((file) => commandsIn(textOf(file)));
  expect(commands).toHaveLength(examples.length);
  runAll(commands);
});

const gel = (omega: number) => ({
  re: 6 + 50 / (1 + (omega * 9e-12) ** 2),
  im: (-50 * omega * 9e-12) / (1 + (omega * 9e-12) ** 2) - 1 / (omega * 8.8541878e-12),
});

test.each([
  ["gel-probe", gel],
  ["laminate-wr90", () => ({ re: 4.4, im: -0.09 })],
])("the example %s gives the ε that it states, within an uncertainty of under 1.5 percent", (name, truth) => {
  const [command] = commandsIn(textOf(`measurements/${name}/cell.yaml`));
  const { points } = JSON.parse(shell(`${command} --json`, scratch(), bin));
  expect(points.length).toBeGreaterThan(50);
  for (const { frequency, eps_s } of points) {
    const { re, im } = truth(2 * Math.PI * frequency);
    const u = Math.hypot(eps_s.u_re, eps_s.u_im);
    expect(Math.hypot(eps_s.re - re, eps_s.im - im)).toBeLessThan(3 * u);
    expect(u).toBeLessThan(0.015 * Math.hypot(re, im));
  }
});
