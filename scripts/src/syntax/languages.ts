// Which grammar reads a file. Asking loads no parser.
const EXTENSIONS = {
  javascript: ['js', 'jsx', 'mjs', 'cjs'],
  typescript: ['ts', 'mts', 'cts'],
  tsx: ['tsx'],
  python: ['py'],
  go: ['go'],
  rust: ['rs'],
  java: ['java'],
  ruby: ['rb'],
  'c-sharp': ['cs'],
  php: ['php'],
};

export type Language = keyof typeof EXTENSIONS;

export const LANGUAGES = Object.keys(EXTENSIONS) as Language[];

export function languageOf(file: string): Language | undefined {
  const extension = /\.(\w+)$/.exec(file)?.[1] ?? '';
  return LANGUAGES.find((language) => EXTENSIONS[language].includes(extension));
}
