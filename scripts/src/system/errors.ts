import { describeMissing, type Missing, type MissingId } from './missing';

export const EXIT = { yes: 0, no: 1, usage: 2, outside: 3, running: 4 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** An expected failure. It is printed without a stack, and `data` joins the JSON answer. */
export class ElvesError extends Error {
  constructor(
    message: string,
    readonly code: ExitCode,
    readonly data: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

const withFix = (message: string, fix?: string): string => (fix ? `${message}\n→ ${fix}` : message);

export const badInput = (message: string, fix?: string): ElvesError =>
  new ElvesError(withFix(message, fix), EXIT.usage, { fix });

export const outsideFailure = (message: string, fix?: string): ElvesError =>
  new ElvesError(withFix(message, fix), EXIT.outside, { fix });

const listMissing = (missing: Missing<string>[]): string =>
  missing.map((each) => `  ✗ ${describeMissing(each)}\n    → ${each.fix}`).join('\n');

/** `Id` is given only by a check with a list of ids of its own, as preflight has. */
export const refusal = <Id extends string = MissingId>(
  heading: string,
  missing: Missing<NoInfer<Id>>[],
  data: Record<string, unknown> = {},
): ElvesError => new ElvesError(`${heading}:\n${listMissing(missing)}`, EXIT.no, { missing, ...data });

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The system's name for a failure, such as ENOENT. */
export const errnoOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;
