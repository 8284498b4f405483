// The few kinds of node that faults and placeholders are about, in all the grammars.
import type { SyntaxNode } from '../../syntax';
import type { CodeFile } from './code-file';

const kinds = (names: string): Set<string> => new Set(names.split(' '));

const FUNCTIONS = kinds(
  'function_declaration function_expression generator_function generator_function_declaration arrow_function ' +
    'method_definition function_definition method_declaration func_literal function_item method singleton_method ' +
    'constructor_declaration local_function_statement anonymous_function',
);
const BLOCKS = kinds('statement_block block statement_list body_statement compound_statement constructor_body');
export const IFS = kinds(
  'if_statement if_expression elif_clause else_if_clause if elsif unless if_modifier unless_modifier',
);
export const TERNARIES = kinds('ternary_expression conditional_expression conditional');
export const LOOPS = kinds('while_statement do_statement for_statement while_expression loop_expression while until');
export const CASES = kinds(
  'switch_case switch_default expression_case type_case default_case case_clause match_arm switch_section when ' +
    'switch_block_statement_group case_statement catch_clause except_clause rescue',
);

export const isFunction = (node: SyntaxNode): boolean =>
  node.isNamed && FUNCTIONS.has(node.type) && node.childForFieldName('body') !== undefined;

export const isDocstring = (node: SyntaxNode): boolean =>
  node.type === 'expression_statement' && node.children.length === 1 && node.children[0]?.type === 'string';

export function ancestorsOf(node: SyntaxNode): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  for (let above = node.parent; above; above = above.parent) found.push(above);
  return found;
}

/** A function's own name, or that of the variable or property that holds it. */
export function nameOf(node: SyntaxNode): string | undefined {
  const holder = ['value', 'right'].includes(node.field ?? '') ? node.parent : undefined;
  const names = ['name', 'key', 'left', 'property'].map((field) => holder?.childForFieldName(field));
  return [node.childForFieldName('name'), ...names].find(Boolean)?.text;
}

/** The function that a reader would say the node is in: a callback counts as part of what holds it. */
export function ownerOf(node: SyntaxNode): SyntaxNode | undefined {
  const functions = [node, ...ancestorsOf(node)].filter(isFunction);
  return functions.find((each) => nameOf(each) && each.parent?.type !== 'pair') ?? functions.at(-1);
}

/** A function's statements, less its docstring. A body that is one expression is given as that. */
export function statementsOf(fn: SyntaxNode): SyntaxNode[] {
  const open = (node: SyntaxNode): SyntaxNode[] => (BLOCKS.has(node.type) ? node.namedChildren.flatMap(open) : [node]);
  const body = fn.childForFieldName('body');
  return body ? open(body).filter((node) => !isDocstring(node)) : [];
}

export const hasBlock = (fn: SyntaxNode): boolean => BLOCKS.has(fn.childForFieldName('body')?.type ?? '');

export function conditionOf(node: SyntaxNode): SyntaxNode | undefined {
  if (!node.isNamed || !(IFS.has(node.type) || TERNARIES.has(node.type))) return undefined;
  // Python's `a if b else c` has no fields.
  const condition = node.childForFieldName('condition') ?? node.namedChildren[1];
  return condition?.type === 'parenthesized_expression' ? condition.namedChildren[0] : condition;
}

const ERASED = kinds('type_annotation interface_declaration type_alias_declaration decorator attribute_item type');

/** The nodes of a file's running code that lie on any of these lines, in the order of the text. */
export function nodesOn({ tree, testNodes }: CodeFile, lines: Set<number>): SyntaxNode[] {
  const sorted = [...lines].sort((a, b) => a - b);
  const found: SyntaxNode[] = [];
  const visit = (node: SyntaxNode, candidates: number[]): void => {
    if (!node.isNamed || node.isComment || testNodes.has(node) || ERASED.has(node.type) || isDocstring(node)) return;
    const { line, endLine } = node;
    const within = candidates.slice(firstAtLeast(candidates, line), firstAtLeast(candidates, endLine + 1));
    if (within.length === 0) return;
    found.push(node);
    for (const child of node.children) visit(child, within);
  };
  if (tree) visit(tree.rootNode, sorted);
  return found;
}

function firstAtLeast(sorted: number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const lineAt = ({ text }: Pick<CodeFile, 'text'>, line: number): string =>
  (text.split('\n', line)[line - 1] ?? '').trim().slice(0, 200);
