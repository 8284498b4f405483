// What must not reach a remote. These shapes stop a commit, so they are far stricter than those that `redact` removes.
import { git, splitNul, tryGit } from './git';

const SECRET_FILE =
  /(^|\/)(\.env(\.[\w.-]+)?|id_(rsa|dsa|ed25519|ecdsa)|\.netrc|\.pgpass|\.git-credentials|[^/]+\.(pem|p12|pfx))$/i;
const SAMPLE_FILE = /(^|\/)\.env\b.*\.(example|sample|template|tmpl|dist|defaults|schema)\b[^/]*$/i;

const TOKENS: Record<string, RegExp> = {
  'a GitHub token': /\b(?:gh[pousr]_[A-Za-z\d]{30,255}|github_pat_\w{40,255})/g,
  'a GitLab token': /\bglpat-[\w-]{20,255}/g,
  'an npm token': /\bnpm_[A-Za-z\d]{36}\b/g,
  'a PyPI token': /\bpypi-AgE[\w-]{50,1000}/g,
  'a Slack token': /\bxox[abeprs]-\d{1,20}-[A-Za-z\d-]{10,255}/g,
  'a Slack webhook': /https:\/\/hooks\.slack\.com\/services\/T\w{5,15}\/B\w{5,15}\/\w{20,64}/g,
  'an API key': /\bsk-(?:(?:ant|proj|svcacct|admin|or)-[\w-]{30,255}|[A-Za-z\d]{32,255}\b)/g,
  'a Stripe key': /\b[sr]k_live_[A-Za-z\d]{20,255}/g,
  'a Google key': /\bAIza[\w-]{35}(?![\w-])/g,
  'an AWS key': /\b(?:AKIA|ASIA)[A-Z\d]{16}\b/g,
  'a private key':
    /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:\s|\\[rn]){0,200}[A-Za-z\d+/]{16}[A-Za-z\d+/=\s]{0,9000}/g,
};
const PLACEHOLDER = /EXAMPLE|x{12}|X{12}|0{12}|your[_-]/;
/** How projects tell their own scanners that a line is a fixture. */
const MARKED_SAFE = /^.*(?:gitleaks:allow|pragma: allowlist secret|trufflehog:ignore).*$/gm;
const DIFF_FLAGS = ['-U0', '-M', '--no-color', '--no-ext-diff', '--no-textconv', '--src-prefix=a/', '--dst-prefix=b/'];

export interface Secret {
  file: string;
  /** Such as "a GitHub token". Undefined where it is the file's name that tells. */
  token?: string;
}

export const isSecretFile = (file: string): boolean => SECRET_FILE.test(file) && !SAMPLE_FILE.test(file);

export const describeSecret = ({ file, token }: Secret): string =>
  token ? `${file} holds what looks like ${token}` : `${file} may hold a secret`;

export function findTokens(text: string): { token: string; value: string }[] {
  const unmarked = /allow|:ignore/.test(text) ? text.replace(MARKED_SAFE, '') : text;
  return Object.entries(TOKENS).flatMap(([token, shape]) =>
    (unmarked.match(shape) ?? []).flatMap((value) => (PLACEHOLDER.test(value) ? [] : { token, value })),
  );
}

export const maskTokens = (text: string): string =>
  findTokens(text).reduce((rest, { value }) => rest.replaceAll(value, '[redacted]'), text);

/** Git puts a path with a quote, a backslash or a control character in quotes, with C's escapes. */
function pathIn(header: string): string {
  const name = header.replace(/\t$/, '');
  const escapes: Record<string, string> = { n: '\n', t: '\t', r: '\r' };
  const plain = name.startsWith('"') ? name.slice(1, -1).replace(/\\(.)/g, (_all, one) => escapes[one] ?? one) : name;
  return plain.slice(2);
}

/** Of a merge, only the lines that no parent has. */
function addedLines(patch: string): { file: string; text: string }[] {
  return patch.split(/^diff --(?:git|cc|combined) /m).flatMap((part) => {
    const [, header, marks = ''] = /^\+\+\+ (.*)\n@(@+) /m.exec(part) ?? [];
    if (!header) return [];
    const lines = part.slice(part.indexOf('\n@@')).split('\n');
    const added = lines.flatMap((line) => (line.startsWith('+'.repeat(marks.length)) ? line.slice(marks.length) : []));
    return { file: pathIn(header), text: added.join('\n') };
  });
}

/** `known` are commits whose tokens are not news: moving or restoring one adds nothing. */
function scan(root: string, command: string[], known: string[]): Secret[] {
  const added = splitNul(git(root, [...command, '-M', '--diff-filter=ACR', '--name-only', '-z', '--']));
  const isKnownFile = (file: string): boolean =>
    known.some((commit) => tryGit(root, ['cat-file', '-e', `${commit}:${file}`]) !== undefined);
  const isKnownToken = (value: string): boolean =>
    known.some(
      (commit) => tryGit(root, ['grep', '-qF', '-f', '-', commit], { input: longestLine(value) }) !== undefined,
    );
  const named = added.filter((file) => isSecretFile(file) && !isKnownFile(file)).map((file) => ({ file }));
  const tokens = addedLines(git(root, [...command, '-p', ...DIFF_FLAGS, '--'])).flatMap(({ file, text }) => {
    const found = findTokens(text).find(({ value }) => !isKnownToken(value));
    return found ? { file, token: found.token } : [];
  });
  return [...new Map([...named, ...tokens].map((secret) => [secret.file, secret])).values()];
}

const longestLine = (text: string): string => text.split(/\r?\n/).sort((a, b) => b.length - a.length)[0] ?? '';

export const findStagedSecrets = (root: string, known: string[]): Secret[] =>
  scan(root, ['diff-index', '--cached', 'HEAD'], known);

/** In each commit of the range, since a secret that a later commit removes is pushed all the same. */
export const findCommittedSecrets = (root: string, range: string[], known: string[]): Secret[] =>
  scan(root, ['log', '--format=', '--no-show-signature', '--cc', '--ignore-missing', ...range], known);
