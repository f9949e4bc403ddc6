import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { listed, quote } from "../input/wording.js";
import type { Parameter } from "./measurement.js";
import type { PortPair, Reading } from "./trace.js";

/** Reads --ports: "3,4", or "2" for a one-port. */
export function parsePorts(text: string): number[] {
  return checkPorts(
    text
      .trim()
      .split(/[\s,]+/)
      .map(Number),
    text,
  );
}

export function checkPorts(ports: readonly number[], text = ports.join(",")): number[] {
  const valid = ports.every((port) => Number.isInteger(port) && port > 0);
  if (valid && [1, 2].includes(ports.length) && ports[0] !== ports[1]) return [...ports];
  throw new InputError(
    say`${option("ports")} ${quote(text)}: give two different port numbers, as in 1,2, or one for a one-port.`,
  );
}

/** The ports of the files that become ports 1 and 2 of the measurement. */
export function choosePorts(readings: readonly Reading[], wanted: readonly number[] | undefined): readonly number[] {
  const chosen = portsFor(readings, wanted);
  for (const { source, higherModes = [] } of readings) {
    const port = chosen.find((one) => higherModes.includes(one));
    if (port)
      source.warn(
        "higher-mode-port",
        say`port ${port} of the file is a higher mode of one of the solver's ports. Choose each port's first mode
          with ${option("ports")}.`,
      );
  }
  return chosen;
}

function portsFor(readings: readonly Reading[], wanted: readonly number[] | undefined): readonly number[] {
  const present = [...new Set(readings.flatMap(({ traces }) => traces.flatMap(({ ports }) => ports)))].sort(
    (a, b) => a - b,
  );
  const { source, higherModes } = readings[0];
  if (wanted) {
    const absent = wanted.find((port) => !present.includes(port));
    if (absent)
      throw source.error(say`${option("ports")} asks for port ${absent}, but the data are of ${namePorts(present)}.`);
    return wanted;
  }
  if (present.every((port) => port <= 2)) return [1, 2];
  if (present.length > 2) {
    const example = present
      .filter((port) => !higherModes?.includes(port))
      .slice(0, 2)
      .join(",");
    throw source.error(
      say`the data are of ${namePorts(present)}. Say which two the cell was connected to, as in
        ${option("ports", example)}.`,
    );
  }
  source.note(
    "ports-chosen",
    say`the data are of ${namePorts(present)}, read as ${namePorts([1, 2].slice(0, present.length))}.
      ${option("ports")} changes that.`,
  );
  return present;
}

const namePorts = (ports: readonly number[]): string => `${ports.length === 1 ? "port" : "ports"} ${listed(ports)}`;

/** The name that S[to, from] has in the measurement, if both ports are among the chosen ones. */
export function parameterOf(ports: PortPair, chosen: readonly number[]): Parameter | undefined {
  const [to, from] = ports.map((port) => chosen.indexOf(port) + 1);
  return to && from ? (`s${to}${from}` as Parameter) : undefined;
}
