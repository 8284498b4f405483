// The faults that can be planted in a file's changed lines.
import { languageOf, type SyntaxNode } from '../../syntax';
import type { CodeFile } from './code-file';
import { DIALECTS, type Dialect, type Edit, emptyBody, replace, unchecked } from './dialects';
import { ancestorsOf, conditionOf, isFunction, nameOf, nodesOn, ownerOf, statementsOf } from './shapes';
import { isDroppable, isInBranch, isRoutine } from './statements';

/** In the order of what they tell. `sharp` and `value` are for a change that is meant to alter nothing. */
export type FaultKind = 'file' | 'body' | 'branch' | 'statement' | 'condition' | 'sharp' | 'value';

export interface Fault {
  kind: FaultKind;
  source: CodeFile;
  line: number;
  /** What was done, as a sentence without its end. */
  action: string;
  /** Undefined for a `file` fault, which puts the file back as it was. */
  edit?: Edit;
  /** The function that it is in. */
  owner?: SyntaxNode;
}

const LOGIC = ['&&', '||', '??', 'and', 'or'];
const MEMBERS = [
  'pair',
  'shorthand_property_identifier',
  'keyword_argument',
  'keyed_element',
  'spread_element',
  'dictionary_splat',
];
const LISTS = ['array', 'list', 'set'];
const DEFAULTS = /^(?:(?:object_)?assignment_pattern|(?:required|optional|keyword|(?:typed_)?default)_parameter)$/;
const ARGUMENTS = /^(?:arguments|argument_list)$/;
const PLAIN = /^(?:identifier|member_expression|attribute)$/;
const ZERO = /^return(?:[ ,]*(?:nil|null|None|undefined|[fF]alse|0|""|''|\[\]|Ok\(\(\)\)))*;?$/;
const ARITHMETIC: Record<string, string> = { '+': '-', '-': '+', '*': '+', '/': '*', '<': '<=', '>': '>=' };
const NUMBER = /^(?:number|integer|int_literal|integer_literal|decimal_integer_literal)$/;
const STRING_TEXT = /^(?:string_fragment|string_content|interpreted_string_literal_content)$/;
const EMPTY_BODY = /^(?:pass|\.\.\.|return(?: (?:nil|null|None|undefined|false|False|0|""|''))?;?|super\(.*\);?)$/;

const quoted = ({ text }: SyntaxNode): string => `\`${text.length > 40 ? `${text.slice(0, 39)}…` : text}\``;

type Found = Pick<Fault, 'kind' | 'action' | 'edit'>;

function conditionFaults(condition: SyntaxNode, dialect: Dialect): Found[] {
  // A condition that binds a name cannot be turned round.
  if (/^let_/.test(condition.type) || isRoutine(condition)) return [];
  const forced = [false, true].map(
    (value): Found => ({
      kind: 'sharp',
      action: `The condition was made always ${value}`,
      edit: replace(condition, dialect.force(condition.text, value)),
    }),
  );
  const edit = replace(condition, dialect.negate(condition.text));
  return [{ kind: 'condition', action: 'The condition was negated', edit }, ...forced];
}

/** Leaves out one side of `a || b`, or one member of an object or call. */
function omission(node: SyntaxNode): Found[] {
  const { parent } = node;
  const action = `${quoted(node)} was left out`;
  if (parent && (MEMBERS.includes(node.type) || LISTS.includes(parent.type))) {
    const next = parent.children[parent.children.indexOf(node) + 1];
    const end = next?.type === ',' ? next.endIndex : node.endIndex;
    return [{ kind: 'sharp', action, edit: { start: node.startIndex, end, texts: [''] } }];
  }
  if (!parent || !LOGIC.includes(parent.childForFieldName('operator')?.text ?? '')) return [];
  const other = parent.childForFieldName(node.field === 'left' ? 'right' : 'left');
  return other ? [{ kind: 'sharp', action, edit: replace(parent, other.text) }] : [];
}

/** Takes away a parameter's default, or a call's last argument: the usual ways to offer something more. */
function absence(node: SyntaxNode, { absent }: Dialect): Found[] {
  const { parent, field, type, text } = node;
  if (!absent || !parent || /^(?:undefined|null|None|nil)$/.test(text)) return [];
  const isDefault = DEFAULTS.test(parent.type) && (field === 'value' || field === 'right');
  const isLast = ARGUMENTS.test(parent.type) && parent.namedChildren.at(-1) === node && PLAIN.test(type);
  const action = `${isDefault ? 'The default' : 'The argument'} ${quoted(node)} was left out`;
  return isDefault || isLast ? [{ kind: 'sharp', action, edit: replace(node, absent) }] : [];
}

function valueFaults(node: SyntaxNode): Found[] {
  const operator = node.type.startsWith('binary') ? node.childForFieldName('operator') : undefined;
  const swap = (target: SyntaxNode, text: string): Found[] => [
    { kind: 'value', action: `${quoted(target)} was changed`, edit: replace(target, text) },
  ];
  if (operator && ARITHMETIC[operator.text]) return swap(operator, ARITHMETIC[operator.text] as string);
  if (NUMBER.test(node.type) && /^\d{1,9}$/.test(node.text)) return swap(node, String(Number(node.text) + 1));
  return STRING_TEXT.test(node.type) ? swap(node, `x${node.text}x`) : [];
}

/** An early return is often only a short cut, which no test could miss. What it returns can always be checked. */
function returnFaults(node: SyntaxNode, dialect: Dialect): Found[] {
  const fn = ancestorsOf(node).find(isFunction);
  const isZero = !fn || ZERO.test(node.text);
  const texts = (isZero ? [dialect.crash] : dialect.returns(fn)).map((text) => dialect.instead(text, node.text));
  const action = isZero ? 'The branch was made to crash' : 'The branch was made to return nothing';
  return [{ kind: 'branch', action, edit: replace(node, ...texts) }];
}

function faultsAt(node: SyntaxNode, dialect: Dialect, isNew: (text: string) => boolean): Found[] {
  const condition = node.parent && conditionOf(node.parent) === node;
  const wrapped = node.parent?.parent && conditionOf(node.parent.parent) === node;
  const found = [
    ...(condition || wrapped ? conditionFaults(node, dialect) : []),
    ...omission(node),
    ...absence(node, dialect),
  ];
  if (isDroppable(node) && /^return\b/.test(node.text)) found.push(...returnFaults(node, dialect));
  else if (isDroppable(node)) {
    const edit = replace(node, dialect.drop(node.text));
    found.push({ kind: isInBranch(node) ? 'branch' : 'statement', action: 'The statement was dropped', edit });
  }
  // A default such as `|| ""` has no word, and is known by its operator.
  const text = `${node.parent?.childForFieldName('operator')?.text.replace(/\w+/, '') ?? ''} ${node.text}`.trim();
  return [...found.filter(({ kind }) => kind !== 'sharp' || isNew(text)), ...valueFaults(node)];
}

/** A fault for each function that has code on these lines, other than its first line. */
export function findBodyFaults(source: CodeFile, lines: Set<number>): Fault[] {
  const dialect = source.tree && DIALECTS[source.tree.language];
  const leaves = nodesOn(source, lines).filter((node) => node.namedChildren.length === 0 || isFunction(node));
  const owners = new Set(
    leaves.flatMap((node) => (isFunction(node) && !lines.has(node.line) ? [] : (ownerOf(node) ?? []))),
  );
  return [...owners].flatMap((owner) => {
    const edit = dialect && emptyBody(owner, dialect);
    if (!edit || statementsOf(owner).every(({ text }) => EMPTY_BODY.test(text))) return [];
    const action = `${nameOf(owner) ? `${nameOf(owner)}()` : 'The function'} was made to do nothing`;
    return { kind: 'body' as const, source, line: owner.line, action, edit, owner };
  });
}

/** Every finer fault that starts on these lines. `isNew` says whether some text brings a word that the old code lacked. */
export function findLineFaults(source: CodeFile, lines: Set<number>, isNew: (text: string) => boolean): Fault[] {
  if (!source.tree) return [];
  const dialect = DIALECTS[source.tree.language];
  return nodesOn(source, lines)
    .filter((node) => lines.has(node.line))
    .flatMap((node) => {
      const found = faultsAt(node, dialect, isNew);
      if (found.length === 0 || isRoutine(node)) return [];
      return found.map((each) => ({ ...each, source, line: node.line, owner: ownerOf(node) }));
    });
}

/** The text of a file with these faults in it, which must not overlap. Null puts it back as it was. */
export function plant(faults: Fault[], attempt = 0): string | null {
  const [first] = faults;
  if (!first?.edit) return null;
  let { text } = first.source;
  for (const edit of faults.flatMap(({ edit }) => edit ?? []).sort((a, b) => b.start - a.start))
    text = text.slice(0, edit.start) + (edit.texts[attempt] ?? edit.texts[0]) + text.slice(edit.end);
  return unchecked(first.source.tree?.language, text);
}

/** A file that no test can load, or build, without failing. */
export function withCanary(file: string, text: string): string {
  const language = languageOf(file);
  const dialect = language && DIALECTS[language];
  return dialect?.runsOnLoad ? unchecked(language, `${text}\n${dialect.crash}\n`) : '<?php <script> ((( "canary\n';
}
