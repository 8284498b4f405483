// How each ecosystem is recognised, and the commands that it offers where the project has no script of its own.

import { cmakeOffers, isCmake } from './cmake';
import { denoOffers, isDeno } from './deno';
import { ciText, valueIn } from './manifests';
import { nodeOffers } from './node';
import { offers } from './offers';
import { MANIFEST } from './packages';
import { phpOffers } from './php';
import { isPython, pythonOffers } from './python';
import { dartOffers, dotnetFiles, dotnetOffers, elixirOffers, swiftOffers } from './toolchains';
import type { Folder } from './tree';
import type { Ecosystem, Offer } from './types';

const MOST_RAKE_FILES = 20;
const GRADLE_FILES = ['build.gradle.kts', 'build.gradle', 'settings.gradle.kts', 'settings.gradle'];

function goOffers(folder: Folder): Offer[] {
  const linter = folder.find(...['yml', 'yaml', 'toml', 'json'].map((type) => `.golangci.${type}`));
  // Where the only package is a program, `go build` leaves it in the folder.
  const discard = folder.find('main.go', 'cmd') ? ` -o ${process.platform === 'win32' ? 'NUL' : '/dev/null'}` : '';
  return offers(folder, [
    ['lint', 'golangci-lint run', linter],
    ['lint', 'go vet ./...', 'go.mod'],
    ['build', `go build${discard} ./...`, 'go.mod'],
    // Without -v, Go does not say how many tests it ran.
    ['test', 'go test ./... -v', 'go.mod'],
  ]);
}

function rustOffers(folder: Folder): Offer[] {
  const all = valueIn(folder, 'Cargo.toml', 'workspace') ? ' --workspace' : '';
  const strict = /clippy.{0,200}(?:-D|--deny) ?warnings/.test(ciText(folder)) ? ' -- -D warnings' : '';
  return offers(folder, [
    ['format', 'cargo fmt --all --check', 'Cargo.toml'],
    ['lint', `cargo clippy${all} --all-targets${strict}`, 'Cargo.toml'],
    ['build', `cargo build${all}`, 'Cargo.toml'],
    ['test', `cargo test${all} --no-fail-fast`, 'Cargo.toml'],
  ]);
}

function wrapperOr(folder: Folder, wrapper: string, program: string): string {
  if (!folder.find(wrapper)) return program;
  if (process.platform === 'win32') return wrapper;
  return folder.executable(wrapper) ? `./${wrapper}` : `sh ./${wrapper}`;
}

function jvmOffers(folder: Folder): Offer[] {
  const file = folder.find(...GRADLE_FILES);
  const isMavenInCi = /\bmvn /.test(ciText(folder)) && !/\bgradlew? /.test(ciText(folder));
  if (!file || (folder.find('pom.xml') && (folder.find('mvnw') || !folder.find('gradlew') || isMavenInCi))) {
    const maven = `${wrapperOr(folder, 'mvnw', 'mvn')} -B`;
    // One module of a build often needs another's jar, which `test` stops short of making.
    const phase = folder.text('pom.xml').includes('<modules>') ? 'verify' : 'test';
    return offers(folder, [
      ['format', `${maven} spotless:check`, folder.text('pom.xml').includes('spotless-maven-plugin') && 'pom.xml'],
      ['build', `${maven} package -DskipTests`, 'pom.xml'],
      ['test', `${maven} ${phase}`, 'pom.xml'],
    ]);
  }
  const gradle = wrapperOr(folder, 'gradlew', 'gradle');
  const text = folder.text(file);
  return offers(folder, [
    ['format', `${gradle} spotlessCheck`, /spotless/i.test(text) && file],
    ['build', `${gradle} assemble`, file],
    ['test', `${gradle} ${/multiplatform/i.test(text) ? 'check' : 'test'}`, file],
  ]);
}

function rubyOffers(folder: Folder): Offer[] {
  const loaded = ['tasks', 'rakelib', 'lib/tasks'].map(folder.at).flatMap((place) =>
    place
      .files()
      .filter((name) => name.endsWith('.rake'))
      .slice(0, MOST_RAKE_FILES)
      .map(place.text),
  );
  const rakefile = folder.find('Rakefile') ? [folder.text('Rakefile'), ...loaded].join('\n') : '';
  return offers(folder, [
    ['lint', 'bundle exec standardrb', folder.find('.standard.yml')],
    ['lint', 'bundle exec rubocop', folder.find('.rubocop.yml')],
    ['typecheck', 'bundle exec srb tc', folder.find('sorbet/config')],
    ['test', 'bundle exec rspec', folder.find('.rspec', 'spec/spec_helper.rb')],
    ['test', 'bin/rails test', folder.find('test') && folder.find('bin/rails')],
    ['test', 'bundle exec rake test', /TestTask|task[ (]+:?["']?test\b/.test(rakefile) && 'Rakefile'],
    ['test', 'bundle exec rspec', /\brspec\b/.test(folder.text('Gemfile')) && folder.find('spec')],
  ]);
}

export const ECOSYSTEMS: Record<Ecosystem, { isIn(folder: Folder): unknown; offers(folder: Folder): Offer[] }> = {
  python: { isIn: isPython, offers: pythonOffers },
  go: { isIn: (folder) => folder.find('go.mod'), offers: goOffers },
  rust: { isIn: (folder) => folder.find('Cargo.toml'), offers: rustOffers },
  jvm: { isIn: (folder) => folder.find('pom.xml', ...GRADLE_FILES), offers: jvmOffers },
  ruby: { isIn: (folder) => folder.find('Gemfile'), offers: rubyOffers },
  php: { isIn: (folder) => folder.find('composer.json'), offers: phpOffers },
  dotnet: { isIn: (folder) => dotnetFiles(folder).length > 0, offers: dotnetOffers },
  swift: { isIn: (folder) => folder.find('Package.swift'), offers: swiftOffers },
  dart: { isIn: (folder) => folder.find('pubspec.yaml'), offers: dartOffers },
  elixir: { isIn: (folder) => folder.find('mix.exs'), offers: elixirOffers },
  cmake: { isIn: isCmake, offers: cmakeOffers },
  node: { isIn: (folder) => folder.find(MANIFEST), offers: nodeOffers },
  deno: { isIn: isDeno, offers: denoOffers },
};

/** Beside these, a CMakeLists.txt is another way to build the same code, or a part of their own build. */
const OVER_CMAKE: Ecosystem[] = ['swift', 'dart', 'rust', 'go', 'dotnet'];

export function ecosystemsIn(folder: Folder): Ecosystem[] {
  const found = (Object.keys(ECOSYSTEMS) as Ecosystem[]).filter((name) => ECOSYSTEMS[name].isIn(folder));
  const isPart =
    found.some((name) => OVER_CMAKE.includes(name)) || /scikit[-_]build/.test(folder.text('pyproject.toml'));
  return isPart ? found.filter((name) => name !== 'cmake') : found;
}
