// Derives what is never written by hand: the published JSON Schemas, their ajv validators, the table of commands,
// and the sections of AGENTS.md that are SKILL.md's.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';

const root = path.resolve(import.meta.dirname, '../..');
const source = path.join(root, 'scripts/src');
const generated = path.join(source, 'generated');

interface SchemaNode {
  required?: string[];
  properties?: Record<string, { default?: unknown }>;
}

/** A key with a default is always there once validated, so its type requires it; a file may leave it out. */
function withOptionalDefaults(_key: string, node: SchemaNode | null): unknown {
  if (!Array.isArray(node?.required)) return node;
  const required = node.required.filter((name) => node.properties?.[name]?.default === undefined);
  return { ...node, required: required.length > 0 ? required : undefined };
}

async function generateSchema(name: string): Promise<void> {
  const module = await import(pathToFileURL(path.join(source, 'schemas', `${name}.ts`)).href);
  const definition = module.default?.default ?? module.default;
  if (!definition?.title) return;
  const schema = { $schema: 'http://json-schema.org/draft-07/schema#', ...definition };
  const text = JSON.stringify(schema, withOptionalDefaults, 2);
  fs.writeFileSync(path.join(root, 'schemas', `${name}.schema.json`), `${text}\n`);
  const ajv = new Ajv({ code: { source: true }, useDefaults: true, allErrors: true, strict: false });
  fs.writeFileSync(path.join(generated, `${name}.cjs`), standalone(ajv, ajv.compile(JSON.parse(text))));
  fs.writeFileSync(
    path.join(generated, `validate-${name}.ts`),
    `import type { Static } from '@sinclair/typebox';
import type schema from '../schemas/${name}';
import type { Validator } from '../system/validate';
// @ts-expect-error ajv's output has no types
import validate from './${name}.cjs';
export default validate as Validator<Static<typeof schema>>;
`,
  );
}

function generateCommands(): void {
  const files = fs.readdirSync(path.join(source, 'commands'), { recursive: true, encoding: 'utf8' });
  const rows = files
    .filter((file) => file.endsWith('.ts'))
    .map((file) => file.replaceAll('\\', '/').slice(0, -3))
    .sort()
    .map((file) => `  '${file.replace(/\/index$/, '').replace('/', ' ')}': () => import('../commands/${file}'),\n`);
  fs.writeFileSync(
    path.join(generated, 'commands.ts'),
    `import type { Command } from '../cli/command';
export const commands: Record<string, () => Promise<{ default: Command }>> = {\n${rows.join('')}};\n`,
  );
}

/** AGENTS.md has an opening and a "Subagents" section of its own. */
function generateAgents(): void {
  const sectionsOf = (name: string): string[] => fs.readFileSync(path.join(root, name), 'utf8').split(/^(?=## )/m);
  const [opening, ...own] = sectionsOf('AGENTS.md');
  const isOwn = (section: string): boolean => section.startsWith('## Subagents');
  const sections = sectionsOf('SKILL.md')
    .slice(1)
    .map((section) => (isOwn(section) ? own.find(isOwn) : section));
  fs.writeFileSync(
    path.join(root, 'AGENTS.md'),
    `${[opening, ...sections].map((part) => part?.trim()).join('\n\n')}\n`,
  );
}

generateAgents();
fs.mkdirSync(generated, { recursive: true });
generateCommands();
for (const file of fs.readdirSync(path.join(source, 'schemas'))) {
  if (file.endsWith('.ts')) await generateSchema(file.slice(0, -3));
}
