// The other side of thread.ts.
import type { Cell } from "../cell/cell.js";
import { readDocument } from "../cell/document.js";
import type { Material, MaterialKey } from "../cell/material.js";
import { parseStated } from "../cell/parse-materials.js";
import { Place } from "../cell/problems.js";
import { readMaterial } from "../derived/known-material.js";
import { fit } from "../inversion/fit.js";
import type { Experiment, FitOptions } from "../inversion/options.js";
import { serve } from "../workflow/threads.js";

async function restored(cell: Cell): Promise<Cell> {
  const materials = new Map<string, Material>();
  for (const [name, material] of cell.materials) {
    const place = new Place(readDocument({}, `The material ${name}`));
    const values = { ...material };
    for (const [key, value] of Object.entries(material) as [MaterialKey, Required<Material>[MaterialKey]][]) {
      if ("text" in value)
        values[key] = value.file ? (await readMaterial(value.file))[key] : await parseStated(key, value.text, place);
    }
    materials.set(name, values);
  }
  return { ...cell, materials };
}

serve({
  async fit({ experiments, options }: { experiments: Experiment[]; options: FitOptions }, onProgress) {
    const whole = await Promise.all(experiments.map(async (each) => ({ ...each, cell: await restored(each.cell) })));
    return fit(whole, { ...options, onProgress });
  },
});
