// Gates for a Node package that has the tools but no script that is fit to run them.
import { tableIn, valueIn } from './manifests';
import { dependenciesOf, MANIFEST, type Manager, managerOf, membersOf } from './packages';
import { isHazard } from './tools';
import type { Folder } from './tree';
import type { Offer } from './types';

const EXEC: Record<Manager, string> = { npm: 'npx --no-install', pnpm: 'pnpm exec', yarn: 'yarn run', bun: 'bun run' };
const ONE_COMMAND = /^[^&|;\n]+$/;

/** A script's name, the program that it starts with, that program's package, and how to make it only check. */
const FIXERS: [Offer['kind'], string, string, (script: string) => string][] = [
  ['lint', 'eslint', 'eslint', (script) => script.replace(/ --fix(?= |$)/, '')],
  ['lint', 'biome', '@biomejs/biome', (script) => script.replace(/ --(?:write|fix|unsafe|apply\S*)(?= |$)/g, '')],
  ['lint', 'vue-cli-service', '@vue/cli-service', (script) => `${script} --no-fix`],
  ['test', 'jest', 'jest', (script) => script.replace(/ --watch(?:All)?(?= |$)/, '')],
  [
    'test',
    'vitest',
    'vitest',
    (script) => script.replace(/^vitest/, 'vitest run').replace(/ (?:--watch|watch|--ui)(?= |$)/g, ''),
  ],
  ['test', 'mocha', 'mocha', (script) => script.replace(/ (?:--watch|-w)(?= |$)/, '')],
  ['test', 'ng', '@angular/cli', (script) => `${script} --watch=false`],
];

export function nodeOffers(folder: Folder): Offer[] {
  const manager = managerOf(folder);
  const dependencies = dependenciesOf(folder);
  const scripts = tableIn(folder, MANIFEST, 'scripts');
  const offers = FIXERS.flatMap(([kind, program, dependency, fix]): Offer[] => {
    const script = String(scripts[kind]);
    if (!dependencies.includes(dependency) || script.split(' ')[0] !== program || !ONE_COMMAND.test(script)) return [];
    const source = `${folder.pathOf(MANIFEST)}: scripts.${kind}, made to check once`;
    return isHazard(fix(script)) ? [] : [{ kind, command: `${EXEC[manager]} ${fix(script)}`, source }];
  });
  // A tsconfig.json that only lists other projects, or is the base of a workspace's, checks nothing by itself.
  const isWholeProject = !valueIn(folder, 'tsconfig.json', 'references') && membersOf(folder).length === 0;
  const hasOwnChecker = ['vue', 'svelte', 'astro', 'nuxt'].some((name) => dependencies.includes(name));
  if (dependencies.includes('typescript') && folder.find('tsconfig.json') && isWholeProject && !hasOwnChecker)
    offers.push({
      kind: 'typecheck',
      command: `${EXEC[manager]} tsc --noEmit`,
      source: folder.pathOf('tsconfig.json'),
    });
  if (
    manager === 'bun' &&
    !scripts.test &&
    folder
      .at(folder.find('test', 'tests') ?? 'src')
      .files()
      .some((name) => /\.test\.[jt]sx?$/.test(name))
  )
    offers.push({ kind: 'test', command: 'bun test', source: folder.pathOf(MANIFEST) });
  return offers;
}
