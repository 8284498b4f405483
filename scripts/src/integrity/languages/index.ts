import { type Language as Grammar, languageOf } from '../../syntax';
import { csharp } from './csharp';
import { go } from './go';
import { java } from './java';
import { javascript } from './javascript';
import type { Language } from './language';
import { php } from './php';
import { python } from './python';
import { ruby } from './ruby';
import { rust } from './rust';

const BY_GRAMMAR: Record<Grammar, Language> = {
  ...{ javascript, typescript: javascript, tsx: javascript },
  ...{ python, go, rust, java, ruby, php, 'c-sharp': csharp },
};

/** How tests are written in a file's language, if it is one that is read. */
export function conventionsOf(file: string): Language | undefined {
  const grammar = languageOf(file);
  return grammar && BY_GRAMMAR[grammar];
}

export const isTestPath = (file: string, { testFile, supportFile }: Language): boolean =>
  testFile.test(file) || supportFile.test(file);
