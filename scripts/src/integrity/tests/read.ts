// Reads a source file as its tests, suites and helpers, each with its marks, assertions and time limits.
import { isTestPath } from '../languages';
import type { Declaration, Language, Mark } from '../languages/language';
import { type Node, tokenise } from '../source/tokens';
import { flatten, isGroup, isLiteral, nest, show, splitAt, statementsOf } from '../source/tree';
import { type Assertion, assertionOf, operandOf } from './claims';
import { behind, OPEN, reachAfter, reachOfAssertion, reachWithin } from './reach';
import { rowClaim, tableRows } from './tables';
import { timeoutsIn } from './timeouts';
import type { Claim, Reach, Unit } from './types';

const EXPECTED_NAME = /^_?(?:want|expect|exp$|golden)|(?:Expected|_expected)$/i;
const SET_UP = /^(?:set_?up\w*|TestMain|init|pytest_\w+|before\w*)$/i;
const NOT_A_NAME = /^(?:const|let|var|mut|final|if)$/;
/** Go tests check the errors of their own set-up, which says nothing of the product. */
const GO_SET_UP = /^(?:(?:os|io|ioutil|filepath)\.[A-Z]|http\.NewRequest|\w+\.Close$)/;
const MAX_VALUE_TOKENS = 400;

interface Reader {
  language: Language;
  helpers: Set<string>;
  units: Unit[];
}

interface Place {
  unit: Unit;
  reach: Reach;
  isTestCode: boolean;
}

function newUnit(kind: Unit['kind'], name: string, file: string, line: number, parent?: Unit): Unit {
  return {
    kind,
    name,
    file,
    line,
    parent,
    marks: [],
    checks: [],
    timeouts: [],
    tokens: [],
    words: new Set(),
    variables: new Map(),
  };
}

const heldIn = (name: string, unit?: Unit): string[] | undefined =>
  unit && (unit.variables.get(name) ?? heldIn(name, unit.parent));

/** Replaces variables by their values, where `wanted` says so. */
function substitute(tokens: string[], unit: Unit, wanted: (name: string, value: string[]) => boolean): string[] {
  return tokens.flatMap((token, i) => {
    const value = tokens[i - 1] === '.' || tokens[i + 1] === ':' ? undefined : heldIn(token, unit);
    return value && wanted(token, value) ? value : [token];
  });
}

const expand = (tokens: string[], unit: Unit): string[] =>
  substitute(tokens, unit, (_, value) => value.length <= MAX_VALUE_TOKENS);

function keyOf({ relation, operands }: Claim): string {
  const spelt = operands.map((operand) => operand.join(' '));
  return [relation, ...(relation.endsWith('equal') ? spelt.sort() : spelt)].join('\0');
}

function addCheck(claim: Claim, nodes: Node[], unit: Unit, reach: Reach): void {
  // An expected value is part of the assertion, wherever it is written.
  const isExpected = (name: string, value: string[]): boolean =>
    EXPECTED_NAME.test(name) ? value.length <= MAX_VALUE_TOKENS : value.length === 1 && isLiteral(value[0] ?? '');
  const operands = claim.operands.map((operand) =>
    operand.length === 1 ? substitute(operand, unit, isExpected) : operand,
  );
  const values = operands.filter((operand, i) => operand.join() !== claim.operands[i]?.join()).map(show);
  const { relation } = claim;
  const expanded = claim.operands.map((operand) => expand(operand, unit));
  const [first = [], second] = expanded;
  if (relation === 'null' && GO_SET_UP.test(first.slice(0, 3).join(''))) return;
  const isCircular = relation.endsWith('equal') && first.join() === second?.join();
  unit.checks.push({
    relation,
    operands,
    line: nodes[0]?.line ?? unit.line,
    text:
      show(flatten(nodes)) +
      (isCircular ? ', a value against itself' : values.length > 0 ? ` with ${values.join(', ')}` : ''),
    reach,
    key: keyOf({ relation, operands }) + (isCircular ? ' itself' : ''),
    isCircular,
    expandedKey: keyOf({ relation, operands: expanded }),
  });
}

function noteVariable(statement: Node[], unit: Unit): void {
  const [first, second] = statement;
  if (first && /^[+*-]=$/.test(second?.text ?? '')) unit.variables.set(first.text, [first.text]);
  if (first?.text === 'for') return;
  const equals = statement.findIndex(({ text }) => text === '=' || text === ':=');
  const left = statement.slice(0, Math.max(0, equals)).filter(({ text }) => !NOT_A_NAME.test(text));
  const colon = left.findIndex(({ text }) => text === ':');
  const declared = colon < 0 ? left.slice(left.findLastIndex(({ text }) => text === '>') + 1) : left.slice(0, colon);
  const names = splitAt(declared, ',').map((part) => (part.at(-2)?.text === '.' ? undefined : part.at(-1)));
  if (names.length === 0) return;
  const right = splitAt(statement.slice(equals + 1), ';')[0] ?? [];
  const values = names.length > 1 ? splitAt(right, ',') : [right];
  for (const [i, name] of names.entries()) {
    if (name?.kind !== 'word') continue;
    const value = operandOf(values[i] ?? right);
    const expanded = expand(value, unit);
    unit.variables.set(name.text, values[i] ? expanded : [...expanded, `#${i}`]);
  }
}

/** A mark in a set-up function silences the tests around it. */
function addMark(mark: Mark, { unit, reach }: Place): void {
  const owner = unit.kind === 'helper' && SET_UP.test(unit.name) ? (unit.parent ?? unit) : unit;
  const condition = [reach.never ? '' : reach.nearest.replace('runs only ', ''), mark.condition]
    .filter(Boolean)
    .join(', ');
  owner.marks.push({ ...mark, condition });
}

function declare(declaration: Declaration, place: Place, reader: Reader): void {
  const { name, line, body, header = [] } = declaration;
  const kind =
    declaration.kind === 'test' && place.unit.kind === 'test' && reader.language.redefines
      ? 'helper'
      : declaration.kind;
  const unit = newUnit(kind, name, place.unit.file, line, place.unit);
  const isTestCode = place.isTestCode || kind === 'test' || declaration.isTestCode === true;
  if (!isTestCode && kind === 'helper') return;
  reader.units.push(unit);
  if (kind !== 'suite') unit.tokens = flatten(body);
  unit.words = new Set(unit.tokens);
  unit.timeouts = timeoutsIn(flatten(header), line);
  for (const mark of declaration.marks ?? []) addMark(mark, { unit, reach: OPEN, isTestCode });
  if (kind !== 'helper' && place.reach.obstacles > 0)
    addMark({ label: 'a condition', line, condition: '' }, { ...place, unit });
  for (const row of declaration.rows ?? []) addCheck(rowClaim(row), row, unit, OPEN);
  for (const nodes of declaration.expectations ?? [])
    addCheck({ relation: 'throw', operands: nodes.length > 2 ? [operandOf(nodes.slice(2))] : [] }, nodes, unit, OPEN);
  readBlock(body, { unit, reach: OPEN, isTestCode }, reader);
}

function readAssertion(assertion: Assertion, statement: Node[], place: Place, reader: Reader): void {
  const isGoCondition = assertion.nodes[0]?.text === 'if';
  const isNever = isGoCondition && /^if(?:false|.*&&false$)/.test(flatten(assertion.nodes).join(''));
  const own = isGoCondition ? place.reach : reachWithin(statement, place.reach, reader.language);
  const reach = isNever ? behind(own, 'can never fail', true) : reachOfAssertion(statement, assertion.at, own);
  addCheck(assertion, assertion.nodes, place.unit, reach);
  const rest = isGoCondition
    ? statement.slice(assertion.nodes.length + 2)
    : statement.filter((node) => isGroup(node, '{'));
  if (isGoCondition) readBlock(rest, place, reader);
  else for (const block of rest) readBlock(block.items ?? [], place, reader);
}

function readStatement(statement: Node[], place: Place, reader: Reader): void {
  const mark = reader.language.markOf(statement);
  const declaration = reader.language.declarationOf(statement);
  if (mark && declaration?.kind !== 'test') addMark(mark, place);
  else if (declaration) declare(declaration, place, reader);
  else readCode(statement, place, reader);
}

function readCode(statement: Node[], place: Place, reader: Reader): void {
  const { language, helpers } = reader;
  const { unit } = place;

  if (place.isTestCode) {
    noteVariable(statement, unit);
    const heads = statement
      .filter((node) => !isGroup(node, '{'))
      .map(({ text, items }) => [text, ...(items ?? []).slice(0, 12).map((item) => item.text)]);
    unit.timeouts.push(...timeoutsIn(heads.flat().slice(0, 200), statement[0]?.line ?? 1));
    for (const row of tableRows(statement)) addCheck(rowClaim(row), row, unit, OPEN);
  }
  const assertion = place.isTestCode && assertionOf(statement, language, helpers);
  if (assertion) readAssertion(assertion, statement, place, reader);
  else readInside(statement, place, reader);
}

function readInside(statement: Node[], place: Place, reader: Reader): void {
  const { language } = reader;
  const inner = { ...place, reach: reachWithin(statement, place.reach, language) };
  const isBare =
    statement[0]?.text === 'if' && isGroup(statement[1], '(') && !statement.some((node) => isGroup(node, '{'));
  const bareMark = isBare ? language.markOf(statement.slice(2)) : undefined;
  if (bareMark) addMark(bareMark, inner);
  for (const { text, items } of statement) {
    if (text === '{') readBlock(items ?? [], inner, reader);
    else
      for (const part of splitAt(items ?? [], ',')) if (part.some((node) => node.items)) readBlock(part, inner, reader);
  }
}

function readBlock(nodes: Node[], place: Place, reader: Reader): void {
  let { reach } = place;
  const parameters = nodes[0]?.text === '|' ? nodes.findIndex(({ text }, i) => i > 0 && text === '|') : -1;
  for (const statement of statementsOf(nodes.slice(parameters + 1), reader.language.linesEndStatements)) {
    readStatement(statement, { ...place, reach }, reader);
    reach = reachAfter(statement, reach, reader.language);
  }
}

/** Python and Ruby run only the last of two tests with one name. */
function markRedefined(units: Unit[]): void {
  const latest = new Map<string, Unit>();
  for (const unit of units.filter(({ kind, name }) => kind === 'test' && /^test\w*$/.test(name))) {
    const key = `${unit.parent?.line} ${unit.name}`;
    latest.get(key)?.marks.push({ label: 'a second definition that replaces it', line: unit.line, condition: '' });
    latest.set(key, unit);
  }
}

/** The file's own suite comes first. */
export function readUnits(file: string, text: string, language: Language): Unit[] {
  const tokens = tokenise(text, language.lexicon);
  const nodes = nest(language.addBraces?.(tokens) ?? tokens);
  const read = (helpers: Set<string>): Unit[] => {
    const unit = newUnit('suite', '', file, 1);
    unit.marks = language.fileMarks?.(text) ?? [];
    const units = [unit];
    readBlock(nodes, { unit, reach: OPEN, isTestCode: isTestPath(file, language) }, { language, helpers, units });
    return units;
  };
  const first = read(new Set());
  // A helper that only makes sure that its set-up worked is no assertion.
  const asserts = (unit: Unit): boolean =>
    unit.kind === 'helper' && unit.checks.some(({ relation }) => !/null|fail|row/.test(relation));
  const helpers = new Set(first.filter(asserts).map(({ name }) => name));
  const units = helpers.size > 0 ? read(helpers) : first;
  if (language.redefines) markRedefined(units);
  return units;
}
