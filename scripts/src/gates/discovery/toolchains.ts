// Ecosystems whose one tool does everything: .NET, Swift, Dart and Flutter, Elixir.
import { shellWord } from '../../system/strings';
import { ciText, valueIn } from './manifests';
import { offers } from './offers';
import type { Folder } from './tree';
import type { Offer } from './types';

/** Solutions first. */
export const dotnetFiles = (folder: Folder): string[] =>
  [/\.slnx?$/, /\.(?:cs|fs|vb)proj$/].flatMap((type) => folder.files().filter((name) => type.test(name)));

export function dotnetOffers(folder: Folder): Offer[] {
  const files = dotnetFiles(folder).toSorted(
    (a, b) => Number(/proj$/.test(a)) - Number(/proj$/.test(b)) || a.length - b.length,
  );
  const hasTests = (name: string): boolean =>
    /\.slnx?$/.test(name)
      ? /(?:test|spec)s?\b[^"\n]*proj"/i.test(folder.text(name))
      : /Test\.Sdk|xunit|nunit|mstest|tunit/i.test(folder.text(name));
  const [main, tested] = [files[0], files.find(hasTests)];
  // With two of them in a folder, dotnet has to be told which.
  const on = (name = ''): string => (files.length > 1 ? ` ${shellWord(name)}` : '');
  return offers(folder, [
    ['format', `dotnet format${on(main)} --verify-no-changes`, /dotnet format.*--verify/.test(ciText(folder)) && main],
    ['build', `dotnet build${on(main)}`, main],
    ['test', `dotnet test${on(tested)}`, tested],
  ]);
}

export const swiftOffers = (folder: Folder): Offer[] =>
  offers(folder, [
    ['lint', 'swiftlint lint', folder.find('.swiftlint.yml')],
    ['build', 'swift build', 'Package.swift'],
    ['test', 'swift test', folder.text('Package.swift').includes('.testTarget') && 'Package.swift'],
  ]);

export function dartOffers(folder: Folder): Offer[] {
  const tool = valueIn(folder, 'pubspec.yaml', 'dependencies', 'flutter') ? 'flutter' : 'dart';
  return offers(folder, [
    [
      'format',
      'dart format --output=none --set-exit-if-changed .',
      ciText(folder).includes('--set-exit-if-changed') && 'pubspec.yaml',
    ],
    ['lint', `${tool} analyze`, 'pubspec.yaml'],
    ['test', `${tool} test`, folder.find('test') && 'pubspec.yaml'],
  ]);
}

export const elixirOffers = (folder: Folder): Offer[] =>
  offers(folder, [
    ['format', 'mix format --check-formatted', folder.find('.formatter.exs')],
    ['lint', 'mix credo', folder.text('mix.exs').includes('{:credo,') && 'mix.exs'],
    ['build', 'mix compile', 'mix.exs'],
    ['test', 'mix test', 'mix.exs'],
  ]);
