/** The interval of rising `nodes` that holds x, and the share of it that lies below x: 0 or 1 beyond their ends. */
export function bracket(nodes: ArrayLike<number>, x: number): { below: number; above: number; share: number } {
  let [below, above] = [0, nodes.length - 1];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (nodes[middle] <= x) below = middle;
    else above = middle;
  }
  return { below, above, share: Math.max(0, Math.min(1, (x - nodes[below]) / (nodes[above] - nodes[below]) || 0)) };
}

/** Linear between the nodes, and level beyond them. */
export function interpolate(nodes: ArrayLike<number>, values: ArrayLike<number>, x: number): number {
  const { below, above, share } = bracket(nodes, x);
  return values[below] * (1 - share) + values[above] * share;
}
