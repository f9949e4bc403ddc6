import { type MathNode, create, parseDependencies } from "mathjs/number";

// Only the parser is taken from mathjs, in a module of its own so that it loads when a formula appears.
const math = create({ parseDependencies });

export const parseSyntax = (text: string): MathNode => math.parse(text);
