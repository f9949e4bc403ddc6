import { USUAL_UNEVENNESS } from "./density.js";
import type { Form } from "./form.js";
import type { Departure } from "./loose-ring.js";
import type { Placement } from "./placement.js";

/** The offset, the unevenness around, or the length of the section at a place. */
export type Dimension = "offset" | "around" | number;

/** As a share of the room, the offset below which the change is taken to go as its square. That is true to 1e-6. */
export const LEAST_OFFSET = 1e-3;

/** The cell with its ring in one place and of one unevenness: its system, and that system's derivatives. */
export class Problem {
  readonly system: Form;
  /** The highest order that is excited. */
  readonly orders: number;
  /** Fields of order 1 and up count this many times, so that a small offset's are resolved as well as a large one's. */
  readonly emphasis: number;
  private readonly derivatives = new Map<Dimension, Form>();

  constructor(
    private readonly placement: Placement,
    private readonly departure: Departure,
  ) {
    const { offset, around } = departure;
    const drive = (offset && offset / placement.ring.room) + Math.abs(around) / USUAL_UNEVENNESS;
    this.system = placement.system(departure);
    this.orders = drive > 0 ? placement.grid.mesh.orders : 0;
    this.emphasis = drive > 0 ? 1 / Math.min(1, Math.max(drive, LEAST_OFFSET)) : 1;
  }

  derivative(by: Dimension): Form {
    const { placement, departure, derivatives } = this;
    const form =
      derivatives.get(by) ??
      (typeof by === "string" ? placement.byDeparture(departure, by) : placement.byLength(departure, by));
    derivatives.set(by, form);
    return form;
  }
}
