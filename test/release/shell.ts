import { spawnSync } from "node:child_process";

// npm's own settings, and the project's tools on the PATH, must not reach the user that these tests play.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache|userconfig))/.test(name)),
);
const path = process.env.PATH!.split(":").filter((folder) => !folder.includes("node_modules/.bin"));

/** Runs a line in bash and returns its output. A failure throws, with all that was printed. */
export function shell(line: string, cwd: string, ...morePath: string[]) {
  const options = { cwd, env: { ...env, PATH: [...morePath, ...path].join(":") }, maxBuffer: 1e8 };
  const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-ec", line], {
    ...options,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${line}\nexited with ${status}:\n${stdout.slice(-2000)}\n${stderr.slice(-2000)}`);
  return stdout;
}

export const QUIETLY = "--prefer-offline --no-audit --no-fund";
