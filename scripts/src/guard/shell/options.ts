import { fieldsOf } from './call';

export interface Options {
  /** Whether any of the options, written with spaces between them, was given. */
  has(names: string): boolean;
  values(names: string): string[];
  operands: string[];
  /** The operands that follow `--`, if it was given. */
  literal?: string[];
}

const SHORTEST_ABBREVIATION = '--xxx'.length;

/**
 * Reads arguments as git and the GNU tools do: options anywhere, short ones in clusters, long ones abbreviated.
 * `valued` lists the options that take a value, and `attached` those whose value can only be joined to them.
 */
export function readOptions(args: string[], valued = '', attached = ''): Options {
  const [takesValue, takesRest] = [fieldsOf(valued), fieldsOf(`${valued} ${attached}`)];
  const given: [name: string, value?: string][] = [];
  const operands: string[] = [];
  let literal: string[] | undefined;
  for (let i = 0; i < args.length && !literal; i++) {
    const arg = args[i] ?? '';
    if (arg === '--') literal = args.slice(i + 1);
    else if (arg === '-' || !arg.startsWith('-')) operands.push(arg);
    else if (arg.startsWith('--')) {
      const equals = arg.indexOf('=');
      if (equals > 0) given.push([arg.slice(0, equals), arg.slice(equals + 1)]);
      else given.push([arg, takesValue.includes(arg) ? args[++i] : undefined]);
    } else {
      for (let at = 1; at < arg.length; at++) {
        const name = `-${arg[at]}`;
        const rest = takesRest.includes(name) ? arg.slice(at + 1) : undefined;
        given.push([name, rest === '' && takesValue.includes(name) ? args[++i] : rest]);
        if (rest !== undefined) break;
      }
    }
  }
  const named = (names: string): typeof given => {
    const wanted = fieldsOf(names);
    const abbreviates = (name: string): boolean =>
      name.length >= SHORTEST_ABBREVIATION && wanted.some((full) => full.startsWith(name) && full[name.length] !== '-');
    return given.filter(([name]) => wanted.includes(name) || abbreviates(name));
  };
  return {
    has: (names) => named(names).length > 0,
    values: (names) => named(names).flatMap(([, value]) => value ?? []),
    operands: [...operands, ...(literal ?? [])],
    literal,
  };
}

/** For programs whose own options end at the first operand: where that is. */
export function firstOperand(args: string[], valued = ''): number {
  const takesValue = fieldsOf(valued);
  let at = 0;
  while (args[at]?.startsWith('-')) at += takesValue.includes(args[at] ?? '') ? 2 : 1;
  return at;
}
