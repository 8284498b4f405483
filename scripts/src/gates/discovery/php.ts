import { shellWord } from '../../system/strings';
import { stringsOf, tableIn } from './manifests';
import { offers } from './offers';
import type { Folder } from './tree';
import type { Offer, Task } from './types';

const MANIFEST = 'composer.json';
/** Composer's own commands, which hide a script of the same name. */
const BUILT_IN = /^(?:validate|audit|install|update|status|archive|check-platform-reqs)$/;

export function composerScripts(folder: Folder): Task[] {
  const scripts = tableIn(folder, MANIFEST, 'scripts');
  const lineOf = (line: string): string =>
    line.replace(/^@(\S+)/, (_, name: string) => (Object.hasOwn(scripts, name) ? `composer ${name}` : name));
  return Object.entries(scripts).map(([name, lines]) => ({
    name,
    // A line such as `Composer\Config::disableProcessTimeout` is PHP, not shell.
    body: stringsOf(lines)
      .filter((line) => !/^[\w\\]+::\w+$/.test(line))
      .map(lineOf)
      .join('\n'),
    command: `composer ${BUILT_IN.test(name) ? 'run-script ' : ''}${shellWord(name)}`,
    source: `${folder.pathOf(MANIFEST)}: scripts.${name}`,
  }));
}

export function phpOffers(folder: Folder): Offer[] {
  const needs = (name: string): string | false => name in tableIn(folder, MANIFEST, 'require-dev') && MANIFEST;
  const settings = (name: string, type: string): string | undefined =>
    folder.find(
      ...[name, `.${name}`].flatMap((stem) => [`${stem}.${type}`, `${stem}.${type}.dist`, `${stem}.dist.${type}`]),
    );
  return offers(folder, [
    ['format', 'vendor/bin/pint --test', needs('laravel/pint')],
    [
      'format',
      'vendor/bin/php-cs-fixer fix --dry-run --diff',
      needs('friendsofphp/php-cs-fixer') && settings('php-cs-fixer', 'php'),
    ],
    ['lint', 'vendor/bin/phpcs', settings('phpcs', 'xml')],
    ['typecheck', 'vendor/bin/phpstan analyse --no-progress --error-format=raw', settings('phpstan', 'neon')],
    ['typecheck', 'vendor/bin/psalm --output-format=emacs', settings('psalm', 'xml')],
    ['test', 'php artisan test', folder.find('artisan') && settings('phpunit', 'xml')],
    ['test', 'vendor/bin/pest', needs('pestphp/pest')],
    ['test', 'vendor/bin/phpunit', settings('phpunit', 'xml')],
    ['test', 'vendor/bin/phpunit tests', folder.find('tests') && needs('phpunit/phpunit')],
  ]);
}
