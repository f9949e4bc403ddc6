import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

// Each folder of src/ may import the folders listed for it, and no other.
const base = ["input", "numerics"];
const model = [...base, "cell", "modes", "scattering"];
const core = [...model, "measurement", "apparatus", "inversion", "derived"];
const mayImport = {
  input: [],
  numerics: [],
  cell: base,
  measurement: base,
  modes: [...base, "cell"],
  scattering: [...base, "cell", "modes"],
  apparatus: [...model, "measurement"],
  inversion: [...model, "measurement", "apparatus"],
  derived: [...model, "measurement", "apparatus", "inversion"],
  report: core,
  workflow: [...core, "report"],
  web: [...core, "report", "workflow"],
  library: [...core, "report", "workflow"],
  cli: [...core, "report", "workflow"],
};

const nodeOnly = "Only cli/ may use Node's APIs: the rest also runs in a browser.";
const layering = Object.entries(mayImport).map(([folder, allowed]) => {
  const forbidden = Object.keys(mayImport).filter((other) => other !== folder && !allowed.includes(other));
  const direction = { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: "Imports point one way." };
  const node = { regex: `^(node:|(${builtinModules.join("|")})$)`, message: nodeOnly };
  const particular = { regex: "/apparatus/(?!stages/).+/", message: "A fit knows no particular apparatus." };
  const patterns = [direction, ...(folder === "cli" ? [] : [node]), ...(folder === "inversion" ? [particular] : [])];
  const globals = ["process", "Buffer", "require", "__dirname"].map((name) => ({ name, message: nodeOnly }));
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": ["error", ...(folder === "cli" ? [] : globals)],
    },
  };
});

export default defineConfig(
  { ignores: ["dist/", "coverage/", "src/numerics/kernel-binary.js", "test/**/files/"] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } } },
  {
    files: ["src/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layering,
);
