export const EXIT = { yes: 0, no: 1, usage: 2, outside: 3, running: 4 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** One thing that a check wants, and the command or action that supplies it. */
export interface Missing {
  id: string;
  message: string;
  fix: string;
}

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

const listMissing = (missing: Missing[]): string =>
  missing.map(({ message, fix }) => `  ✗ ${message}\n    → ${fix}`).join('\n');

export const refusal = (heading: string, missing: Missing[], data: Record<string, unknown> = {}): ElvesError =>
  new ElvesError(`${heading}:\n${listMissing(missing)}`, EXIT.no, { missing, ...data });

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The system's name for a failure, such as ENOENT. */
export const errnoOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;
