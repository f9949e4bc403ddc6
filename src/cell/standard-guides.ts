import { C0 } from "./constants.js";
import { tidy } from "./units.js";

/** A standard rectangular guide. */
export interface StandardGuide {
  /** As the EIA, the IEC and the British services call it. The first is the one to show. */
  readonly names: readonly string[];
  /** Inside, in metres. */
  readonly width: number;
  readonly height: number;
  /** The usual band in Hz. */
  readonly band: readonly [number, number];
}

const INCH = 25.4e-3;

/** Names, inside width and height in inches, and band in GHz. docs/cell-file.md gives the sources. */
const SIZES: readonly (readonly [string, number, number, number, number])[] = [
  ["WR975 R9 WG4", 9.75, 4.875, 0.75, 1.12],
  ["WR770 R12 WG5", 7.7, 3.85, 0.96, 1.45],
  ["WR650 R14 WG6", 6.5, 3.25, 1.12, 1.7],
  ["WR510 R18 WG7", 5.1, 2.55, 1.45, 2.2],
  ["WR430 R22 WG8", 4.3, 2.15, 1.7, 2.6],
  ["WR340 R26 WG9A", 3.4, 1.7, 2.2, 3.3],
  ["WR284 R32 WG10", 2.84, 1.34, 2.6, 3.95],
  ["WR229 R40 WG11A", 2.29, 1.145, 3.3, 4.9],
  ["WR187 R48 WG12", 1.872, 0.872, 3.95, 5.85],
  ["WR159 R58 WG13", 1.59, 0.795, 4.9, 7.05],
  ["WR137 R70 WG14", 1.372, 0.622, 5.85, 8.2],
  ["WR112 R84 WG15", 1.122, 0.497, 7.05, 10],
  ["WR102", 1.02, 0.51, 7, 11],
  ["WR90 R100 WG16", 0.9, 0.4, 8.2, 12.4],
  ["WR75 R120 WG17", 0.75, 0.375, 10, 15],
  ["WR62 R140 WG18", 0.622, 0.311, 12.4, 18],
  ["WR51 R180 WG19", 0.51, 0.255, 15, 22],
  ["WR42 R220 WG20", 0.42, 0.17, 18, 26.5],
  ["WR34 R260 WG21", 0.34, 0.17, 22, 33],
  ["WR28 R320 WG22", 0.28, 0.14, 26.5, 40],
  ["WR22 R400 WG23", 0.224, 0.112, 33, 50],
  ["WR19 R500 WG24", 0.188, 0.094, 40, 60],
  ["WR15 R620 WG25", 0.148, 0.074, 50, 75],
  ["WR12 R740 WG26", 0.122, 0.061, 60, 90],
  ["WR10 R900 WG27", 0.1, 0.05, 75, 110],
];

/** By the EIA's name, such as WR90, from the largest down. */
export const STANDARD_GUIDES: Readonly<Record<string, StandardGuide>> = Object.fromEntries(
  SIZES.map(([spellings, width, height, low, high]) => {
    const names = spellings.split(" ");
    const band = [tidy(low * 1e9), tidy(high * 1e9)] as const;
    return [names[0], { names, width: tidy(width * INCH), height: tidy(height * INCH), band }];
  }),
);

/** A cutoff is written with three digits or more, and the sizes are 9 % apart or more. */
const CUTOFF_ROUNDING = 0.005;

/** The name of the guide whose TE10 mode has this cutoff in Hz. */
export const guideWithCutoff = (cutoff: number): string | undefined =>
  Object.values(STANDARD_GUIDES).find(({ width }) => Math.abs((2 * width * cutoff) / C0 - 1) < CUTOFF_ROUNDING)
    ?.names[0];
