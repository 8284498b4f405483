// The cases of table-driven tests. Each row counts as an assertion.
import { argumentsOf, isGroup, type Node } from '../source/groups';
import { operandOf } from './operands';
import type { Claim } from './types';

const TABLE_NAME = /^\$?(?:tests|tt|tcs|table|examples|scenarios|\w*(?:cases|Cases|CASES|Tests))$/;
const TITLE_FIELD = /^(?:name|desc|description|title|id|testName|msg|message)$/i;
const LOOP_METHOD = /^(?:forEach|each|each_pair)$/;

/** A row's values, less its title, which can be reworded freely. */
export function rowClaim(row: Node[]): Claim {
  const last = row.at(-1);
  const cells = last?.items && row.length <= 4 ? argumentsOf(last) : [row];
  const isTitle = ([key, colon]: Node[]): boolean =>
    TITLE_FIELD.test(key?.text ?? '') && /^[:=]$/.test(colon?.text ?? '');
  const key = row[1]?.text === ':' && last?.items && !row[0]?.text.includes(' ') ? [row.slice(0, 1)] : [];
  return { relation: 'row', operands: [...key, ...cells].filter((cell) => !isTitle(cell)).map(operandOf) };
}

/** Go rows can give their title by position, as the first field of the struct. */
function goRows(fields: Node | undefined, table: Node): Node[][] {
  const isTitled = TITLE_FIELD.test(fields?.items?.[0]?.text ?? '');
  return argumentsOf(table).map((row) => {
    const [group] = row;
    const isPositional = row.length === 1 && group?.items?.[0]?.kind === 'string' && group.items[1]?.text === ',';
    return isTitled && isPositional ? [{ ...group, items: group.items?.slice(2) }] : row;
  });
}

/** The rows of a list that this statement loops over. */
export function loopRows(statement: Node[]): Node[][] {
  const [first, second, third] = statement;
  if (first?.items && first.text !== '(' && second?.text === '.' && LOOP_METHOD.test(third?.text ?? ''))
    return argumentsOf(first);
  if (first?.text !== 'for' || statement.some(({ text }) => text === 'struct')) return [];
  const header = isGroup(second, '(') && statement.length === 3 ? (second?.items ?? []) : statement.slice(1, -1);
  // PHP names the list first: `foreach ([1, 2] as $n)`.
  if (isGroup(header[0], '[') && header[1]?.text === 'as' && header[2]?.text.startsWith('$'))
    return argumentsOf(header[0]);
  const list = header.slice(header.findLastIndex(({ text }) => /^(?:in|of|range|new)$/.test(text)) + 1);
  const isLiteralList =
    list.length === 1 || list[0]?.text === '&' || (isGroup(list[0], '[') && isGroup(list.at(-1), '{'));
  return isLiteralList ? argumentsOf(list.at(-1)) : [];
}

/** The rows of a list that this statement names as its cases. */
export function tableRows(statement: Node[]): Node[][] {
  const struct = statement.findIndex(({ text }, i) => text === 'struct' && i > 2 && isGroup(statement[i + 2], '{'));
  const table = statement[struct + 2];
  const isList = statement.some((node, i) => i < struct && isGroup(node, '['));
  if (struct >= 0 && table && isList) return goRows(statement[struct + 1], table);
  if (statement[0]?.text === 'for') return [];
  const equals = statement.findIndex(({ text }) => text === '=' || text === ':=');
  if (!statement.slice(0, Math.max(0, equals)).some(({ text }) => TABLE_NAME.test(text))) return [];
  const lists = statement.slice(equals).filter((node) => node.items?.length && node.text !== '(');
  return argumentsOf(lists.at(-1));
}
