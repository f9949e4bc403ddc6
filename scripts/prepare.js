// npm runs this after installing a clone, before packing, and when installing from a git URL. In a global install from
// git, or with --omit=dev, the build's tools are not there yet.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

if (
  !["assemblyscript", "esbuild", "rolldown", "typescript"].every((tool) => existsSync(join(root, "node_modules", tool)))
) {
  // The outer npm's settings arrive through the environment, and would make this install a global one too.
  const local = ["--global=false", "--location=project", "--prefix", root, "--dry-run=false"];
  const install = ["install", "--include=dev", "--ignore-scripts", "--no-save", "--no-audit", "--no-fund", ...local];
  execFileSync(process.execPath, [process.env.npm_execpath, ...install], { cwd: root, stdio: ["ignore", 2, 2] });
}

await import("./build.js");
