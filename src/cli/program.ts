// The table of commands as commander takes it. Each command's code runs only when it is chosen.
import { Command, Option } from "commander";
import type { OptionValues } from "../input/message.js";
import { COMMANDS, type CommandEntry, type CommandName, example } from "../workflow/options/commands.js";
import type { Entry } from "../workflow/options/entry.js";
import { PACKAGE_FOLDER, VERSION } from "./installation.js";

type Runner = { run: (args: readonly string[], typed: OptionValues) => void | Promise<void> };

const RUNNERS: Record<CommandName, () => Promise<Runner>> = {
  fit: () => import("./commands/fit.js"),
  simulate: () => import("./commands/simulate.js"),
  modes: () => import("./commands/modes.js"),
  plan: () => import("./commands/plan.js"),
  read: () => import("./commands/read.js"),
  page: () => import("./commands/page.js"),
  derive: () => import("./commands/derive.js"),
  export: () => import("./commands/export.js"),
  trend: () => import("./commands/trend.js"),
  plot: () => import("./commands/plot.js"),
};

const examplesText = (commands: readonly string[]): string =>
  `\nExamples:\n${commands.map((command) => `  coaxfit ${command}`).join("\n")}`;

/** commander only gathers the texts, which the table's entry then reads. */
function optionOf(name: string, { help, kind, required }: Entry): Option {
  const option = new Option(kind ? `--${name} <${kind.shape}>` : `--${name}`, help);
  if (kind)
    option.argParser<string | string[]>((text, earlier) => (earlier === undefined ? text : [earlier, text].flat()));
  return option.makeOptionMandatory(required ?? false);
}

function define(program: Command, name: CommandName): void {
  const { summary, description = summary, argument, groups, examples }: CommandEntry = COMMANDS[name];
  const command = program.command(name).summary(summary).description(description);
  if (argument) command.argument(...argument);
  for (const [heading, entries] of Object.entries(groups)) {
    command.optionsGroup(`${heading}:`);
    for (const entry of Object.entries(entries)) command.addOption(optionOf(...entry));
  }
  command.addHelpText("after", examplesText(examples)).action(async () => {
    const values = command.opts<OptionValues>();
    const given = command.options.filter((option) => option.attributeName() in values);
    const typed = Object.fromEntries(given.map((option) => [option.name(), values[option.attributeName()]]));
    await (await RUNNERS[name]()).run(command.args, typed);
  });
}

export function createProgram(): Command {
  const program = new Command("coaxfit")
    .description(
      "coaxfit finds a sample's permittivity ε and permeability μ, with their uncertainties, from S-parameters that were measured in a coaxial line, in a rectangular guide or with an open-ended probe.",
    )
    .version(VERSION, "-V, --version", "Print the version.")
    .helpOption("-h, --help", "Show this help.")
    .helpCommand("help [command]", "Show the help of a command.")
    .addHelpText("after", `${examplesText([example("alumina-gap")])}\n\nThe examples' files are in ${PACKAGE_FOLDER}`);
  for (const name of Object.keys(COMMANDS)) define(program, name as CommandName);
  return program;
}
