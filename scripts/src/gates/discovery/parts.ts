// The folders below the root that are projects of their own.
import { ecosystemsIn } from './ecosystems';
import { membersOf } from './packages';
import type { Folder } from './tree';
import type { Ecosystem } from './types';

const MOST_FOLDERS = 60;
const MOST_PARTS = 12;

/** Folders that are not the product. */
const ASIDE =
  /^(?:_.*|(?:.*[-_])?(?:docs?|documentation|examples?|samples?|demos?|fixtures?|templates?|playgrounds?|bench(?:es|marks?)?|tests?|testing)|website|site|www|book|vendor|third[-_]?party|external|deps|node_modules|target|build|buildSrc|build-logic|dist|out|te?mp|v?env|testdata|spec|e2e|fuzz|scripts?|tools?|tooling|hack|contrib|ci|sandbox|archive|legacy|android|ios|xtask|requirements)$/i;
/** Names that mark a part even when the root is of the same ecosystem. */
const COMPONENT = /^(?:back-?end|front-?end|server|client|api|web|webapp|ui|app)$/i;
const GROUP = /^(?:apps|packages|services|libs|modules|crates|src)$/;

/** These build all their modules from the root. */
export const REACH_THEIR_MODULES: Ecosystem[] = ['rust', 'jvm', 'dotnet', 'cmake'];

export const isAside = (folder: Folder): boolean => folder.path.split('/').some((name) => ASIDE.test(name));

export function partsOf(top: Folder): Folder[] {
  const own = ecosystemsIn(top);
  const members = membersOf(top).map(({ path }) => path);
  const below = (folder: Folder): Folder[] =>
    folder
      .folders()
      .map(folder.at)
      .filter((child) => !isAside(child))
      .slice(0, MOST_FOLDERS);
  const isPart = (folder: Folder): boolean =>
    !folder.find('.git') &&
    ecosystemsIn(folder).some((ecosystem) => {
      if (ecosystem === 'node' && members.includes(folder.path)) return false;
      if (ecosystem === 'cmake' && own.length > 0) return false;
      return !own.includes(ecosystem) || (COMPONENT.test(folder.path) && !REACH_THEIR_MODULES.includes(ecosystem));
    });
  return below(top)
    .flatMap((folder) => (GROUP.test(folder.path) && ecosystemsIn(folder).length === 0 ? below(folder) : [folder]))
    .filter(isPart)
    .slice(0, MOST_PARTS);
}
