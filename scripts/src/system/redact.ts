const MARK = '[redacted]';
const SECRET_NAME = /TOKEN|SECRET|PASSW(OR)?D|CREDENTIAL|API_?KEY|PRIVATE_KEY|ACCESS_KEY|WEBHOOK|_KEY$/i;

/** A stand-in such as "postgres", which ordinary text and commands also use. */
const PLAIN_WORD = /^[a-z]{1,9}$/;

const SHAPES: RegExp[] = [
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[\s\S]*?(?:-----END [A-Z ]*PRIVATE KEY-----|$)/g,
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_|xox[abeprs]-|sk-|[sr]k_(?:live|test)_|AIza)(?=[\w-]{0,80}[\dA-Z])[\w-]{20,}/g,
  /\b(?:AKIA|ASIA)[0-9A-Z]{16}\b/g,
  /\beyJ[\w-]{10,2000}\.[\w-]{10,4000}\.[\w-]{10,}/g,
  /https:\/\/hooks\.slack\.com\/[\w/-]+/g,
  /(?<=:\/\/)[^\s/@:]{0,200}:[^\s/@]{1,500}(?=@)/g,
  /(?<=https?:\/\/)[\w-]{20,500}(?=@)/g,
  /(?<=\bAuthorization: (?:Bearer|Basic|token) )[\w.~+/=-]{8,}/gi,
];

/** Removes well-known shapes of secret, and the values of this environment's secret variables. */
export function redact(text: string, env: NodeJS.ProcessEnv = process.env): string {
  let result = text;
  for (const name of Object.keys(env)) {
    const value = SECRET_NAME.test(name) ? (env[name] ?? '') : '';
    if (value.length >= 8 && !PLAIN_WORD.test(value)) result = result.replaceAll(value, MARK);
  }
  return SHAPES.reduce((rest, shape) => rest.replace(shape, MARK), result);
}

/** The same for every string in a JSON value. */
export function redactAll<T>(value: T): T {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => SECRET_NAME.test(name)));
  return JSON.parse(JSON.stringify(value), (_key, item) => (typeof item === 'string' ? redact(item, env) : item));
}
