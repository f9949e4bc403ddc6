// Each measurement of several may have controls of its own, which stand in for the common ones.
import { element, valueOf } from "./fields.js";
import { rowsIn } from "./files.js";

/** The id of the control that holds an option for the measurement in one row alone. */
export const ownId = (flag: string, row: string): string => `${flag}-${row}`;

export const isGiven = (id: string): boolean => (element(`${id}-list`) ? rowsIn(id).length > 0 : valueOf(id) !== "");

/** The control that gives an option for the measurement in `row`. */
export const controlFor = (flag: string, row = ""): string => (isGiven(ownId(flag, row)) ? ownId(flag, row) : flag);
