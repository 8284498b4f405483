import { offers } from './offers';
import type { Folder } from './tree';
import type { Offer } from './types';

const LISTS = 'CMakeLists.txt';
const HAS_TESTS = /\b(?:enable_testing\s*\(|add_test\s*\(|include\s*\(\s*CTest|_discover_tests)/i;
/** An option such as `FOO_BUILD_TESTS`, and not `FOO_BUILD_FUZZ_TESTS`. */
const TEST_OPTION =
  /\boption\s*\(\s*((?:[A-Za-z\d]+_){0,3}?(?:(?:BUILD|ENABLE|WITH)_)?(?:UNIT_)?TEST(?:S|ING)?)\s[^()]*?\bOFF\s*\)/gi;
const SPECIAL_TESTS = /FUZZ|CUDA|GPU|BENCH|PERF|INTEGRATION|SYSTEM|SLOW|EXTRA|DISABLE|SKIP|NO_|INSTALL|COVERAGE/i;

export const isCmake = (folder: Folder): boolean => /^\s*project\s*\(/im.test(folder.text(LISTS));

/** Where CTest is not used: the one test program, as a path from the build folder. */
function testProgram(folder: Folder): string | undefined {
  const programs = ['test/', 'tests/', ''].flatMap((place) => {
    const text = folder.text(place + LISTS);
    return [...text.matchAll(/^\s*add_executable\s*\(\s*([\w-]*test[\w-]*)\s/gim)].map(
      ([, name]) => place + (new RegExp(`\\(${name} PROPERTIES OUTPUT_NAME "?([\\w-]+)`).exec(text)?.[1] ?? name),
    );
  });
  return programs.length === 1 && !folder.text(LISTS).includes('RUNTIME_OUTPUT_DIRECTORY') ? programs[0] : undefined;
}

export function cmakeOffers(folder: Folder): Offer[] {
  const text = ['.', 'test', 'tests'].map((place) => folder.at(place).text(LISTS)).join('\n');
  const options = [...text.matchAll(TEST_OPTION)].flatMap(([, name = '']) =>
    SPECIAL_TESTS.test(name) ? [] : ` -D${name}=ON`,
  );
  const isFree =
    /^\/?\*?build/m.test(folder.text('.gitignore')) || !folder.find('build') || folder.find('build/CMakeFiles');
  const place = isFree ? 'build' : 'cmake-build';
  const build = `cmake -S . -B ${place}${[...new Set(options)].join('')} && cmake --build ${place}`;
  const program = testProgram(folder);
  return offers(folder, [
    ['build', build, LISTS],
    // CTest builds nothing, and by itself would run the programs of other content.
    ['test', `${build} && ctest --test-dir ${place} --output-on-failure`, HAS_TESTS.test(text) && LISTS],
    ['test', `${build} && ${place}/${program}`, program && LISTS],
  ]);
}
