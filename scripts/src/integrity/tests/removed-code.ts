// The product's functions, classes and constants that a change removed, and the tests that needed them.
import path from 'node:path';
import type { SyntaxNode } from '../../syntax';
import type { Change } from '../changes';
import { conventionsOf, isTestPath } from '../languages';
import { readTree } from '../source/read-tree';
import type { Unit } from './types';
import type { Vocabulary } from './vocabulary';

const DEFINITION =
  /^(?:\w*(?:function|method|class|struct|enum|trait|record|property|field)(?:_(?:declaration|definition|item))?|module|type_spec|const_item|enum_(?:variant|constant))$/;
const VARIABLE = /^(?:variable_declarator|const_spec|var_spec|const_element|assignment(?:_expression)?|pair)$/;
const NAME_FIELD = /^(?:name|left|key)$/;
const FUNCTION = /function|method|lambda|func_literal|constructor/;
const TEST_AFFIX = /^test_|[._-](?:test|spec)s?$|Tests?$/;

interface Definition {
  name: string;
  /** Its text without its name, by which it is known again after a renaming. */
  shape: string;
}

const isLocal = ({ parent }: SyntaxNode): boolean =>
  parent !== undefined && (FUNCTION.test(parent.type) || isLocal(parent));

async function readDefinitions(file: string, text = ''): Promise<Definition[]> {
  const tree = await readTree(file, text);
  if (typeof tree === 'string') return [];
  return tree.rootNode.descendants().flatMap((node) => {
    if (!node.isNamed || !(DEFINITION.test(node.type) || VARIABLE.test(node.type)) || isLocal(node)) return [];
    // `exports.edge = …` defines `edge`.
    const name = node.children
      .find(({ field }) => NAME_FIELD.test(field ?? ''))
      ?.text.split('.')
      .at(-1);
    return name ? [{ name, shape: node.text.replaceAll(name, '').replace(/\s+/g, '') }] : [];
  });
}

function isProduct({ file }: Change): boolean {
  const language = conventionsOf(file);
  return language !== undefined && !isTestPath(file, language);
}

const stemOf = (file: string): string => path.posix.parse(file).name.replace(TEST_AFFIX, '');

/** Of `words`, those that the product defined and now defines neither under that name nor under another. */
async function findRemovedNames(product: Change[], words: string[]): Promise<Set<string>> {
  const mentions = (text = ''): boolean => words.some((word) => text.includes(word));
  const before: Definition[][] = [];
  const after: Definition[][] = [];
  for (const change of product) {
    if (change.before && !mentions(change.before.text) && !mentions(change.after?.text)) continue;
    before.push(await readDefinitions(change.file, change.before?.text));
    after.push(await readDefinitions(change.file, change.after?.text));
  }
  const [known, kept] = [before, after].map((side) => new Set(side.flat().map(({ name }) => name)));
  const renamed = new Set(after.flat().flatMap(({ name, shape }) => (known?.has(name) ? [] : [shape])));
  const removed = before.flat().filter(({ name, shape }) => !kept?.has(name) && !renamed.has(shape));
  return new Set(removed.map(({ name }) => name).filter((name) => words.includes(name)));
}

/** The removed things among some tokens of an old test. */
export type FindGone = (unit: Unit, tokens: Iterable<string>) => string[];

/** `losers` are the old tests that lost something, and `after` all the new ones: what they still use has not gone. */
export async function findRemovedCode(
  changes: Change[],
  { retired, redeclared, declared }: Vocabulary,
  losers: Unit[],
  after: Unit[],
): Promise<FindGone> {
  const product = changes.filter(isProduct);
  const inUse = new Set(after.flatMap(({ words }) => [...words]));
  const mayBeGone = (word: string): boolean =>
    !inUse.has(word) && (retired.has(word) || (redeclared.has(word) && !declared.has(word)));
  const suspects = [...new Set(losers.flatMap(({ words }) => [...words].filter(mayBeGone)))];
  const names = suspects.length > 0 ? await findRemovedNames(product, suspects) : new Set();
  const deleted = new Set(changes.flatMap(({ file, after }) => (after ? [] : [file])));
  const added = new Set(product.flatMap(({ file, before }) => (before ? [] : [stemOf(file)])));
  const modules = new Map(
    product.flatMap(({ file }) => (deleted.has(file) && !added.has(stemOf(file)) ? [[stemOf(file), file]] : [])),
  );
  return (unit, tokens) => {
    const module = deleted.has(unit.file) ? modules.get(stemOf(unit.file)) : undefined;
    const used = [...new Set(tokens)].filter((token) => names.has(token) && !unit.variables.has(token));
    // A deleted file whose names were not all seen to go may only have been renamed.
    return module && (used.length > 0 || added.size === 0) ? [module] : used;
  };
}
