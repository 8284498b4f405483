import { go } from './go';
import { java } from './java';
import { javascript } from './javascript';
import type { Language } from './language';
import { python } from './python';
import { ruby } from './ruby';
import { rust } from './rust';

const LANGUAGES = [javascript, python, go, rust, java, ruby];

export const languageOf = (file: string): Language | undefined =>
  LANGUAGES.find(({ extension }) => extension.test(file));

export const isTestPath = (file: string, { testFile, supportFile }: Language): boolean =>
  testFile.test(file) || supportFile.test(file);
