import type { ExitCode } from '../system/errors';

/** `words` is a list of strings: a flag given many times, or the positional that takes the rest. */
export interface Parameter {
  type: 'string' | 'number' | 'boolean' | 'words';
  describe: string;
  required?: true;
  choices?: readonly string[];
}

type Parameters = Record<string, Parameter>;
type Scalar<P> = P extends { choices: readonly (infer Choice)[] }
  ? Choice
  : P extends { type: 'number' }
    ? number
    : string;
type Value<P extends Parameter> = P['type'] extends 'words'
  ? string[]
  : P['type'] extends 'boolean'
    ? boolean
    : P extends { required: true }
      ? Scalar<P>
      : Scalar<P> | undefined;
export type Values<P extends Parameters> = { -readonly [Name in keyof P]: Value<P[Name]> };

/** A command's answer in both forms: `data` is printed for `--json`, and `text` otherwise. */
export interface Outcome {
  data: object;
  text: string;
  code?: ExitCode;
}

export interface Command<P extends Parameters = Parameters, F extends Parameters = Parameters> {
  summary: string;
  example: string;
  positionals?: P;
  flags?: F;
  run(args: Values<P> & Values<F> & { json: boolean }): Outcome | Promise<Outcome>;
}

/** The default export of each file in `commands/`. The file's path is the command's name. */
export function defineCommand<
  const P extends Parameters = Record<never, never>,
  const F extends Parameters = Record<never, never>,
>(command: Command<P, F>): Command {
  return command as unknown as Command;
}
