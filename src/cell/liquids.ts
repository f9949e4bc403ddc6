import { type Complex, add, scale, sub } from "../numerics/complex.js";
import { type Spectrum, WIDE_BAND, permittivity, staticValue } from "./liquid-spectra.js";
import { acetone, dmso, ethanediol, ethanol, isopropanol, methanol, saline, water } from "./liquid-spectra.js";

/** A reference liquid. Outside its ranges the model is extrapolated, and its uncertainty is not known. */
export interface Liquid {
  readonly name: string;
  readonly source: string;
  /** °C. */
  readonly temperatures: readonly [number, number];
  /** Hz. */
  readonly highest: number;
  /** Relative permittivity, conduction included, at a frequency in Hz. */
  eps(frequency: number, celsius: number): Complex;
  /**
   * The change of ε for one standard uncertainty of each independent quantity: the static ε, the main relaxation time,
   * ε∞, the temperature and, where there is one, the conductivity. A liquid's list always has the same length.
   */
  deviations(frequency: number, celsius: number): Complex[];
}

/** Changes to a spectrum: relative ones, but absolute for ε∞. */
interface Change {
  readonly still?: number;
  readonly time?: number;
  readonly infinity?: number;
  readonly conductivity?: number;
}

function changed(spectrum: Spectrum, { still = 0, time = 0, infinity = 0, conductivity = 0 }: Change): Spectrum {
  const [[step, tau], ...faster] = spectrum.relaxations;
  return {
    ...spectrum,
    infinity: spectrum.infinity + infinity,
    relaxations: [[step + still * staticValue(spectrum) - infinity, tau * (1 + time)], ...faster],
    conductivity: (spectrum.conductivity ?? 0) * (1 + conductivity),
  };
}

type Model = (frequency: number, celsius: number, change: Change) => Complex;

const modelOf =
  (spectrum: (celsius: number) => Spectrum): Model =>
  (frequency, celsius, change) =>
    permittivity(changed(spectrum(celsius), change), frequency);

/**
 * A table that holds up to `limit` Hz, continued by a wide-band spectrum for 25 °C whose static ε and main relaxation
 * time follow the table's with temperature. One passes smoothly into the other over the octave above the limit.
 */
function continued(table: (celsius: number) => Spectrum, limit: number, wide: Spectrum): Model {
  const low = modelOf(table);
  const high = modelOf((celsius) => {
    const [here, there] = [table(celsius), table(25)];
    const time = here.relaxations[0][1] / there.relaxations[0][1] - 1;
    return changed(wide, { still: staticValue(here) / staticValue(there) - 1, time });
  });
  return (frequency, celsius, change) => {
    const share = Math.sin((Math.PI / 2) * Math.max(0, Math.min(1, Math.log2(frequency / limit)))) ** 2;
    return add(scale(low(frequency, celsius, change), 1 - share), scale(high(frequency, celsius, change), share));
  };
}

/** K: what a laboratory thermometer tells of the liquid at the probe's face. */
const THERMOMETER = 0.5;

function liquid(facts: Omit<Liquid, "eps" | "deviations">, model: Model, uncertainties: Change): Liquid {
  const changes = Object.entries(uncertainties).map(([quantity, u]): Change => ({ [quantity]: u as number }));
  return {
    ...facts,
    eps: (frequency, celsius) => model(frequency, celsius, {}),
    deviations: (frequency, celsius) => {
      const values = changes.map((change) => model(frequency, celsius, change));
      const nominal = model(frequency, celsius, {});
      return values.toSpliced(3, 0, model(frequency, celsius + THERMOMETER, {})).map((value) => sub(value, nominal));
    },
  };
}

// The figures came without uncertainties, so each one below is chosen, for the reason beside it.

const NPL = "Gregory and Clarke (NPL, 2012)";

/** The two sources differ at 25 °C by 0.5 % in static ε, by up to 2 % in the time, and by up to 0.1 where they meet. */
const ALCOHOL: Change = { still: 0.005, time: 0.015, infinity: 0.1 };

const alcohol = (name: keyof typeof WIDE_BAND, table: (celsius: number) => Spectrum, gigahertz: number): Liquid =>
  liquid(
    {
      name,
      source: `${NPL} to ${gigahertz} GHz, and above that Barthel and others (1990) for 25 °C`,
      temperatures: [10, 50],
      highest: 89e9,
    },
    continued(table, gigahertz * 1e9, WIDE_BAND[name]),
    ALCOHOL,
  );

/** With no salt the formulas miss water's by up to 1 %. The conductivity meets its sources within 1.3 %, and weighing adds to that. */
const saltWater = (name: string, molarity: number): Liquid =>
  liquid(
    { name, source: "Peyman, Gabriel and Grant (2007)", temperatures: [5, 35], highest: 20e9 },
    modelOf((celsius) => saline(molarity, celsius)),
    { still: 0.01, time: 0.02, infinity: 0.5, conductivity: 0.02 },
  );

export const LIQUIDS = {
  // The best known of all, so less than the thermometer adds (0.23 % and 1.3 %). ε∞ lies far above the measured band.
  water: liquid({ name: "water", source: "Kaatze (1989)", temperatures: [-4, 60], highest: 57e9 }, modelOf(water), {
    still: 0.002,
    time: 0.005,
    infinity: 0.3,
  }),
  methanol: alcohol("methanol", methanol, 5),
  ethanol: alcohol("ethanol", ethanol, 4),
  isopropanol: alcohol("isopropanol", isopropanol, 4),
  // A real probe reads 0.4 % from the static ε. At 25 °C, Onimisi (2016) differs by 9 % in the time and by 2 in ε∞.
  acetone: liquid(
    {
      name: "acetone",
      source: `${NPL} for the static value, and Wei and Sridhar (1989)`,
      temperatures: [20, 30],
      highest: 20e9,
    },
    modelOf(acetone),
    { still: 0.005, time: 0.09, infinity: 1 },
  ),
  // From the same tables as the alcohols, but its relaxation lies above their band, which leaves ε∞ loose.
  dmso: liquid({ name: "dmso", source: NPL, temperatures: [20, 50], highest: 5e9 }, modelOf(dmso), {
    ...ALCOHOL,
    infinity: 0.3,
  }),
  ethanediol: liquid(
    { name: "ethanediol", source: NPL, temperatures: [10, 50], highest: 5e9 },
    modelOf(ethanediol),
    ALCOHOL,
  ),
  // Physiological saline: 9 g of NaCl in a litre.
  saline: saltWater("saline", 0.154),
} as const satisfies Record<string, Liquid>;

/** Other names, in lower case and without spaces or punctuation. */
const SPELLINGS: Record<keyof typeof LIQUIDS, RegExp> = {
  water: /^((di|deioni[sz]ed|distilled|pure)?water|h2o)$/,
  methanol: /^(methanol|meoh|methylalcohol|ch3oh)$/,
  ethanol: /^(ethanol|etoh|ethylalcohol|c2h5oh)$/,
  isopropanol: /^(isopropanol|ipa|2propanol|propan2ol|isopropylalcohol)$/,
  acetone: /^(acetone?|propanone)$/,
  dmso: /^(dmso|dimethylsul(f|ph)oxide)$/,
  ethanediol: /^((12)?ethanediol|ethane12diol|(mono)?ethyleneglycol)$/,
  saline: /^(normal|physiological)?saline$/,
};

/** Mol/L of NaCl in a solution of 1 %, which is 10 g in a litre. */
const MOLAR_PER_PERCENT = 10 / 58.44;

/** The liquid of this name in any usual spelling. `saline-0.1M`, `0.5 M NaCl` or `saline-0.9%` is salt water of up to 1 mol/L. */
export function liquidNamed(text: string): Liquid | undefined {
  const words = text.toLowerCase().replace(/[\s_:-]|,(?=2\D*(?:ethane)?diol)/g, "");
  const known = Object.entries(SPELLINGS).find(([, spelling]) => spelling.test(words));
  if (known) return LIQUIDS[known[0] as keyof typeof LIQUIDS];
  const [, amount, unit] =
    /^(?:saline|nacl)([\d.]+)([m%])$/.exec(words) ?? /^([\d.]+)([m%])(?:saline|nacl)$/.exec(words) ?? [];
  const molarity = Number(amount) * (unit === "%" ? MOLAR_PER_PERCENT : 1);
  return molarity > 0 && molarity <= 1
    ? saltWater(`saline-${Number(amount)}${unit.toUpperCase()}`, molarity)
    : undefined;
}
