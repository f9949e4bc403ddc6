import { InputError } from "../../input/error.js";
import { type OptionValues, option, say } from "../../input/message.js";
import { modeFields } from "../../modes/fields.js";
import { type ModeOptions, listModes } from "../../modes/list.js";
import { fieldsCsv, modesText } from "../../report/text/modes.js";
import { parseCellFile } from "../../workflow/cells.js";
import { type Flags, flagsOf, libraryOptions } from "../../workflow/options/entry.js";
import { MODES } from "../../workflow/options/others.js";
import { readInput } from "../input-files.js";
import { checkOutputs, writeOutputs } from "../output-files.js";
import { checkPlotName, plotOutput } from "../plots.js";
import { printDocument, showStatus } from "../terminal.js";

type ModesFlags = Flags<typeof MODES>;

/** Fields take some 50 kB a mode and frequency, so they are written for this many modes at most, over all frequencies. */
const MAX_FIELD_MODES = 2000;

export async function run([cellName]: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(MODES, typed);
  const { freq, fields, plot } = flags;
  const cell = await parseCellFile(readInput(cellName), readInput);
  const options: ModeOptions = { ...libraryOptions(MODES, flags), decay: decayOf(flags) };
  checkPlotName(plot);
  checkOutputs([fields, plot], [cellName]);

  showStatus("Finding the modes");
  const listing = listModes(cell, freq, options);

  const outputs = await plotOutput(plot, `Modes of section ${listing.section} of ${cellName}`, async () =>
    (await import("../../report/charts/modes.js")).modeCharts(listing, modeFields(cell, freq[0], options)),
  );
  if (fields) {
    const total = listing.points.reduce((sum, { modes }) => sum + modes.length, 0);
    if (total > MAX_FIELD_MODES) {
      throw new InputError(
        `The fields of ${total} modes are over the limit of ${MAX_FIELD_MODES}. Use fewer frequencies.`,
      );
    }
    showStatus("Working out the fields");
    outputs.unshift([fields, fieldsCsv(freq.map((frequency) => modeFields(cell, frequency, options)))]);
  }
  writeOutputs(outputs);
  await printDocument(listing, flags.json, modesText, outputs);
}

function decayOf({ attenuation, distance }: ModesFlags): ModeOptions["decay"] {
  if (attenuation && distance) return { decibels: attenuation, distance };
  if (!attenuation && !distance) return undefined;
  throw new InputError(say`Give ${option("attenuation")} and ${option("distance")} together, as in ${option("attenuation", "60")}
    ${option("distance", "3mm")}.`);
}
