// The options of `fit` and `plan`.
import { type Command, InvalidArgumentError, Option } from "commander";
import { GRADES, parseCalibration } from "../../apparatus/stages/grades.js";
import { parseEccentricity } from "../../cell/eccentricity.js";
import { STANDARD_LINES } from "../../cell/lines.js";
import { parseBand, parseFrequency, parseLength, parseReference } from "../../cell/units.js";
import { DIMENSIONS, UNKNOWNS } from "../../inversion/options.js";
import { PARAMETERS } from "../../measurement/measurement.js";
import type { FitFlags } from "../../workflow/flags.js";
import { parseCelsius, parseDiameters } from "../../workflow/values.js";
import type { PlanFlags } from "../commands/plan.js";
import {
  accuracy,
  example,
  examples,
  frequencies,
  jobs,
  json,
  modeCount,
  option,
  plot,
  withReadingOptions,
} from "../options.js";
import { listOf, noneOrListOf, path, permittivity, positive, repeated, using } from "../values.js";

function standard(text: string): { name: string; file: string } {
  const [, name, file] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  if (name) return { name, file };
  throw new InvalidArgumentError("Give what was measured and its file, as in water=water.s1p.");
}

function adapters(text: string): (string | undefined)[] {
  const files = text.split(",").map((file) => file.trim() || undefined);
  if (files.length <= 2 && files.some(Boolean)) return files;
  throw new InvalidArgumentError("Give the file for port 1, or both as in a.s2p,b.s2p, or ,b.s2p for port 2 alone.");
}

/** The text itself, once it is known to be right. */
const calibration = (text: string): string => using(parseCalibration)(text) && text;

/** A flag that describes the cell in place of a file. It is given once, or once for each measurement. */
const quick = <T>(flags: string, description: string, read: (text: string) => T, ...rivals: string[]): Option =>
  option(flags, description, repeated(read)).conflicts(["cell", ...rivals]);
const ofLine = (flags: string, description: string): Option => quick(flags, description, using(parseLength), "probe");

const withCellOptions = (command: Command): Command =>
  command
    .addOption(
      quick(
        "--line <name>",
        `The standard line that holds the sample: ${Object.keys(STANDARD_LINES).join(", ")}, or a rectangular guide such as WR90.`,
        String,
        "probe",
      ),
    )
    .addOption(
      quick("--length <l>", "The sample's length along the line, or its thickness under a probe.", using(parseLength)),
    )
    .addOption(
      ofLine(
        "--holder <l>",
        "The distance between the two calibration planes. By default it is the offset plus the length.",
      ),
    )
    .addOption(
      ofLine("--offset <l>", "The distance from the calibration plane of port 1 to the sample. By default it is 0."),
    )
    .addOption(ofLine("--bore <l>", "A ring's inner diameter. By default the ring touches the centre conductor."))
    .addOption(ofLine("--diameter <l>", "A ring's outer diameter. By default the ring touches the outer conductor."))
    .addOption(ofLine("--height <l>", "The sample's height in a rectangular guide. By default it fills the guide."))
    .addOption(new Option("--short", "Metal closes the holder's far end, so only S11 is measured.").conflicts("cell"))
    .addOption(
      quick(
        "--probe <inner,outer>",
        "The diameters of the conductors of an open-ended probe, as in 0.6,1.6.",
        using(parseDiameters),
      ),
    )
    .addOption(
      quick(
        "--filling <eps>",
        "The permittivity of the probe's insulator, such as 2.1 for PTFE.",
        permittivity,
        "line",
      ),
    )
    .addOption(
      option(
        "--eccentricity <l>",
        "How far a loose ring lies from the line's axis: a length, 0 if it is centred, or resting if it lies on a conductor. By default this is taken as unknown.",
        repeated(using(parseEccentricity)),
      ).conflicts("probe"),
    )
    .addOption(
      option(
        "--wall <sigma>",
        "The conductivity of the holder's metal in S/m. By default the metal has no loss.",
        repeated(positive),
      ).conflicts("probe"),
    )
    .option("--filled", "The sample touches the metal, as a powder, a paste or a liquid does.")
    .option(
      "--exact",
      "The cell and the sample are just as stated, as in a simulation. Only the tolerances that you give are counted.",
    );

const withFitOptions = (command: Command): Command =>
  command
    .addOption(
      option(
        "--solve <list>",
        `What to solve for: any of ${UNKNOWNS.join(", ")}, where s is across the axis and z is along it. The default is eps.`,
        listOf(UNKNOWNS),
      ),
    )
    .addOption(
      option(
        "--model <name>",
        "Fit one model to the whole sweep, instead of each frequency by itself: constant, debye, debye2, cole-cole, havriliak-negami, lorentz, a sum such as debye+conductivity, or a formula in f. For a model each, give --model eps=debye --model mu=lorentz.",
        repeated(String),
      ),
    )
    .addOption(
      option(
        "--adjust <list>",
        `Dimensions to fit as well: any of ${DIMENSIONS.join(", ")}, or none. By default the position is fitted if both S11 and S22 were measured.`,
        noneOrListOf(DIMENSIONS),
      ),
    )
    .option(
      "--separate",
      "The samples of a joint fit are separate pieces, even where their stated dimensions are the same.",
    )
    .addOption(accuracy())
    .addOption(modeCount());

const withCalibrationOptions = (command: Command): Command =>
  command
    .addOption(
      option(
        "--calibration <spec>",
        `How good the analyser's calibration is. Name its kind (${Object.keys(GRADES).join(", ")}), give the errors that it leaves, as in directivity=0.002,match=0.004,tracking=0.002, or give none for uncalibrated data.`,
        calibration,
      ),
    )
    .addOption(
      option("--temperature <celsius>", "The temperature of the liquid standards, in °C.", using(parseCelsius)),
    );

const use = (): Option =>
  option("--use <list>", `Use only these S-parameters, out of ${PARAMETERS.join(", ")}.`, listOf(PARAMETERS));

export function defineFit(program: Command): void {
  const command = program
    .command("fit")
    .summary("Fit ε and μ to measured S-parameters.")
    .description(
      "Fit a sample's permittivity ε and permeability μ to measured S-parameters. The result opens with a verdict: sound, sound with caveats, or not to be used. Several files are fitted one by one, unless --joint or --merge is given.",
    )
    .argument("<file...>", "The analyser's files: Touchstone, CITIfile, CSV or text.")
    .optionsGroup(
      "The cell. Give each option once, or once for each file. A length is in mm unless\nit names its unit, and may have an uncertainty, as in 6+-0.01:",
    )
    .addOption(
      option(
        "--cell <file>",
        "A YAML or JSON file that describes the cell, in place of --line or --probe.",
        repeated(path),
      ),
    );
  withCellOptions(command).optionsGroup("The fit:");
  withFitOptions(command)
    .addOption(
      new Option("--joint", "The files are measurements of one material, and give one result together.").conflicts(
        "merge",
      ),
    )
    .option("--compare", "Also show what the classic Nicolson–Ross–Weir and NIST methods give.")
    .optionsGroup("The calibration:")
    .addOption(
      option(
        "--empty <file>",
        "A measurement of the holder with no sample. It corrects the holder's length and loss.",
        repeated(path),
      ),
    )
    .addOption(
      option(
        "--standard <what=file>",
        "A measurement with something known in the sample's place, as in water=water.s1p. That can be short, air, a built-in liquid or a material of the cell file. Give the option once for each standard.",
        repeated(standard),
      ),
    )
    .addOption(
      option(
        "--adapters <file[,file]>",
        "The S-parameters of known adapters between the calibration planes and the cell, first at port 1 and then at port 2.",
        repeated(adapters),
      ),
    );
  withCalibrationOptions(command)
    .addOption(
      option(
        "--thru <l>",
        "The length of the calibration's thru, if the analyser took it to have none.",
        using(parseLength),
      ),
    )
    .optionsGroup("The data:")
    .addOption(
      option(
        "--noise <x>",
        "The standard deviation of the real and of the imaginary part of S. By default it is taken from the file, or estimated.",
        repeated(positive),
      ),
    )
    .addOption(
      option(
        "--reference <ohms|line>",
        "The impedance that the data refer to, or line after a TRL calibration in the holder's own line. By default it is the cell file's, then the data file's, then 50.",
        repeated(using(parseReference)),
      ),
    )
    .addOption(
      option(
        "--band <start:stop>",
        "Use only this range of frequencies, as in 2GHz:12GHz. Give it again for another range.",
        repeated(using(parseBand)),
      ),
    )
    .addOption(use())
    .addOption(
      option(
        "--negate <list>",
        "Change the sign of these S-parameters, if they were saved with the wrong one.",
        listOf(PARAMETERS),
      ),
    );
  withReadingOptions(command)
    .optionsGroup("Output:")
    .addOption(json())
    .addOption(
      option(
        "--at <freq>",
        "Give the headline values at this frequency. By default it is the middle one of the unflagged points.",
        using(parseFrequency),
      ),
    )
    .addOption(option("--out <folder>", "Write result.csv, result.json and report.html into this folder.", path))
    .addOption(jobs())
    .addHelpText(
      "after",
      examples(
        `fit ${example("sapphire-disc")} --solve eps_s,eps_z`,
        `fit ${example("absorber-gap")} --solve eps,mu --out absorber`,
        "fit measurements/alumina-gap/simulated.csv --line 7mm --length 6 --offset 20 --holder 50 --bore 3.09 --diameter 6.97 --reference line --model constant",
      ),
    )
    .action(async (files: string[], flags: FitFlags) => (await import("../commands/fit.js")).run(files, flags));
}

export function definePlan(program: Command): void {
  const command = program
    .command("plan")
    .description("Predict a fit's uncertainties before you measure.")
    .argument(
      "[cell...]",
      "A cell file that gives the values you expect of the sample. Several are planned as a joint fit.",
    )
    .addOption(frequencies())
    .optionsGroup(
      "The cell, in place of a file. A length is in mm unless it names its unit, and\nmay have an uncertainty, as in 6+-0.01:",
    );
  withCellOptions(command)
    .addOption(option("--eps <value>", "The permittivity that you expect, as in 9.8-0.01j.", permittivity))
    .addOption(option("--mu <value>", "The permeability that you expect. The default is 1.", permittivity))
    .optionsGroup("The fit:");
  withFitOptions(command)
    .addOption(use())
    .addOption(
      option(
        "--noise <x>",
        "The standard deviation of the real and of the imaginary part of S. The default is 0.001.",
        positive,
      ),
    )
    .optionsGroup("The calibration:")
    .option("--empty", "The empty holder will be measured too.")
    .addOption(
      option(
        "--standard <what>",
        "This standard will be measured too: short, air, a built-in liquid or a material of the cell file.",
        repeated(String),
      ),
    );
  withCalibrationOptions(command)
    .optionsGroup("Output:")
    .addOption(json())
    .addOption(plot())
    .addHelpText(
      "after",
      examples(
        "plan examples/sapphire-disc.yaml --freq 2GHz:18GHz:9 --solve eps_s,eps_z --noise 5e-4",
        "plan --line 7mm --length 2 --bore 3.1 --diameter 6.94 --eps 12-1j --mu 2-1j --solve eps,mu --freq 2GHz:18GHz:9",
      ),
    )
    .action(async (cells: string[], flags: PlanFlags) => (await import("../commands/plan.js")).run(cells, flags));
}
