import { type FactoryFunctionMap, type MathNode, create, parseDependencies } from "mathjs/number";

// Only the parser is taken from mathjs, in a module of its own so that it loads when a formula appears.
const math = create({ parseDependencies } as FactoryFunctionMap);

export const parseSyntax = (text: string): MathNode => math.parse(text);
