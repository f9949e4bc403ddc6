/** Input that coaxfit refuses. The message names the file or option, the place and the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
}
