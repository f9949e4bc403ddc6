/** Kept out of the bundle: tinypool is an ES module, which a script that launcher.ts compiles cannot import. */
export const loadTinypool = (): Promise<typeof import("tinypool")> => import("tinypool");
