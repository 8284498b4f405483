import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project, read } from '../helpers/repo';

const source = path.join(project, 'scripts/src');
const files = fs
  .readdirSync(source, { recursive: true })
  .filter((file) => file.endsWith('.ts') && !file.startsWith('generated'));

const importsOf = (file) =>
  [...read(source, file).matchAll(/(?:from |import\()'(\.[^']+)(?<!\.json)'/g)]
    .map(([, target]) => path.join(path.dirname(file), target))
    .map((target) =>
      files.includes(`${target}/index.ts`) && !files.includes(`${target}.ts`) ? `${target}/index.ts` : `${target}.ts`,
    );

const graph = new Map(files.map((file) => [file, importsOf(file)]));
const imports = [...graph].flatMap(([file, targets]) => targets.map((target) => [file, target]));

const LAYERS = {
  system: 0,
  schemas: 0,
  generated: 0,
  run: 2,
  setup: 3,
  supervisor: 3,
  cli: 4,
  commands: 4,
  programs: 4,
};
const RUN_FOLDERS = [
  ...['session', 'requirements', 'steps', 'outcome', 'documents', 'report', 'publish'],
  ...['work', 'batch', 'review', 'lifecycle', 'revise', 'hooks'],
];

test('imports point one way', () => {
  const layerOf = (file) => LAYERS[file.split(path.sep)[0]] ?? 1;
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(([file, target]) => layerOf(target) > layerOf(file))).toEqual([]);
});

test('each file of run/ is in a folder, which imports only the folders before it', () => {
  const isInRun = (file) => file.startsWith(`run${path.sep}`);
  const rankOf = (file) => RUN_FOLDERS.indexOf(file.split(path.sep)[1]);
  expect(files.filter((file) => isInRun(file) && rankOf(file) < 0)).toEqual([]);
  expect(imports.filter((pair) => pair.every(isInRun) && rankOf(pair[1]) > rankOf(pair[0]))).toEqual([]);
});

test('no imports go in a circle', () => {
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) for (const target of graph.get(file) ?? []) visit(target, [...trail, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});
