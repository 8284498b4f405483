// Reads a source file as its tests, suites and helpers, each with its marks, assertions and time limits.
import type { Tree } from '../../syntax';
import { isTestPath } from '../languages';
import type { Declaration, Language, Mark } from '../languages/language';
import { flatten, isGroup, type Node, splitAt, statementsOf } from '../source/groups';
import { tokensOf } from '../source/tokens';
import { type Assertion, assertionOf } from './assertions';
import { addCheck, heldIn, noteVariable, reassignedIn } from './checks';
import { operandOf } from './operands';
import { behind, OPEN, reachAfter, reachOfAssertion, reachWithin } from './reach';
import { loopRows, rowClaim, tableRows } from './tables';
import { timeoutsIn } from './timeouts';
import type { Reach, Unit } from './types';

const SET_UP = /^(?:set_?up\w*|TestMain|init|pytest_\w+|before\w*|InitializeAsync)$/i;

interface Reader {
  language: Language;
  helpers: Set<string>;
  units: Unit[];
}

interface Place {
  unit: Unit;
  reach: Reach;
  isTestCode: boolean;
  isSetUp?: boolean;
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
    reassigned: new Set(),
    variables: new Map(),
  };
}

/** A mark in a set-up function silences the tests around it. */
function addMark(mark: Mark, { unit, reach, isSetUp }: Place): void {
  const owner = unit.kind === 'helper' && (isSetUp || SET_UP.test(unit.name)) ? (unit.parent ?? unit) : unit;
  const condition = [reach.never ? '' : reach.nearest.replace('runs only ', ''), mark.condition]
    .filter(Boolean)
    .join(', ');
  const resolved = condition.replace(/[\w$]+/g, (name) => heldIn(name, unit)?.slice(0, 30).join(' ') ?? name);
  owner.marks.push({ ...mark, condition, resolved: resolved.replace(/\s/g, '') });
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
  unit.reassigned = reassignedIn(unit.tokens);
  unit.timeouts = timeoutsIn(flatten(header), line);
  for (const mark of declaration.marks ?? []) addMark(mark, { unit, reach: OPEN, isTestCode });
  if (kind !== 'helper' && place.reach.obstacles > 0)
    addMark({ label: 'a condition', line, condition: '' }, { ...place, unit });
  for (const row of declaration.rows ?? []) addCheck(rowClaim(row), row, unit, OPEN);
  for (const nodes of declaration.expectations ?? [])
    addCheck({ relation: 'throw', operands: nodes.length > 2 ? [operandOf(nodes.slice(2))] : [] }, nodes, unit, OPEN);
  readBlock(body, { unit, reach: OPEN, isTestCode, isSetUp: declaration.isSetUp }, reader);
}

function readAssertion(assertion: Assertion, statement: Node[], place: Place, reader: Reader): void {
  const isGoCondition = assertion.nodes[0]?.text === 'if';
  const isNever = isGoCondition && /^if(?:false|.*&&false$)/.test(flatten(assertion.nodes).join(''));
  const own = isGoCondition ? place.reach : reachWithin(statement, place.reach, reader.language);
  const reach = isNever ? behind(own, 'can never fail', true) : reachOfAssertion(statement, assertion.at, own);
  for (const claim of assertion.claims) addCheck(claim, assertion.nodes, place.unit, reach);
  const rest = isGoCondition
    ? statement.slice(assertion.nodes.length + 2)
    : statement.filter((node) => isGroup(node, '{'));
  if (isGoCondition) readBlock(rest, place, reader);
  else for (const block of rest) readBlock(block.items ?? [], place, reader);
}

function readStatement(statement: Node[], place: Place, reader: Reader): void {
  const mark = reader.language.markOf(statement);
  const declaration = reader.language.declarationOf(statement, (name) => heldIn(name, place.unit));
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
  const countFound = (): number => unit.checks.length + reader.units.length;
  const found = countFound();
  if (assertion) readAssertion(assertion, statement, place, reader);
  else readInside(statement, place, reader);
  // A loop that asserts nothing is set-up, and its list holds no cases.
  if (place.isTestCode && countFound() > found)
    for (const row of loopRows(statement)) addCheck(rowClaim(row), row, unit, OPEN);
}

function readInside(statement: Node[], place: Place, reader: Reader): void {
  const inner = { ...place, reach: reachWithin(statement, place.reach, reader.language) };
  for (const { items = [] } of statement) {
    const isBlock = items.some((node) => node.statement);
    const parts = isBlock ? [items] : splitAt(items, ',').filter((part) => part.some((node) => node.items));
    for (const part of parts) readBlock(part, inner, reader);
  }
}

function readBlock(nodes: Node[], place: Place, reader: Reader): void {
  let { reach } = place;
  for (const statement of statementsOf(nodes)) {
    readStatement(statement, { ...place, reach }, reader);
    // The `break` of one case of a switch does not cut off the next.
    const endsCase = /^(?:case|default)$/.test(statement[0]?.text ?? '');
    reach = endsCase ? place.reach : reachAfter(statement, reach, reader.language);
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
export function readUnits(file: string, { rootNode }: Tree, language: Language): Unit[] {
  const nodes = tokensOf(rootNode, language.dialect);
  const read = (helpers: Set<string>): Unit[] => {
    const unit = newUnit('suite', '', file, 1);
    unit.marks = language.fileMarks?.(rootNode.source.text) ?? [];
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
