// The usual test command of other stacks, for a project in which nothing else has shown one.
import { offers } from './offers';
import type { Folder } from './tree';
import type { Offer } from './types';

export function lastResort(folder: Folder): Offer[] {
  const has = (file: string, sign: RegExp): string | false => sign.test(folder.text(file)) && file;
  const cabal = folder.files().find((name) => name.endsWith('.cabal') && has(name, /^test-suite/im));
  return offers(folder, [
    ['test', 'zig build test', has('build.zig', /step\("test"/)],
    [
      'test',
      `${folder.find('mill') ? './' : ''}mill __.test`,
      folder.find('build.mill', 'build.sc', 'build.mill.yaml'),
    ],
    ['test', 'sbt test', folder.find('build.sbt')],
    ['test', 'lein test', folder.find('project.clj')],
    ['test', 'gleam test', folder.find('gleam.toml')],
    ['test', 'rebar3 eunit', folder.find('rebar.config')],
    ['test', 'stack test', folder.find('stack.yaml')],
    ['test', 'cabal test all', cabal],
    ['test', 'dune runtest', folder.find('dune-project')],
    ['test', 'crystal spec', folder.find('shard.yml')],
    ['test', 'busted', folder.find('.busted')],
    ['test', 'forge test', folder.find('foundry.toml')],
    ['test', "julia --project -e 'using Pkg; Pkg.test()'", folder.find('test/runtests.jl')],
    ['test', 'bazel test //...', folder.find('MODULE.bazel', 'WORKSPACE')],
  ]).slice(0, 1);
}
