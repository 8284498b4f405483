import type { SyntaxNode, Tree } from '../../syntax';
import { isDocstring } from './shapes';

const LAYOUT = new Set([';', ',', '->', '"', "'", 'string_start', 'string_end']);
const TYPES_ONLY = new Set(['interface_declaration', 'type_alias_declaration', 'type_annotation', 'type_parameters']);
/** Comments that the compiler or the system obeys. */
const DIRECTIVE = /^(?:\/\/go:|#!)/;

/** In `a[1:]`, `(a,)` and `for (;a;)` the marks mean something, and `a->b` is PHP's. */
const isLayout = ({ type, parent }: SyntaxNode): boolean =>
  type === ':'
    ? parent?.type === 'typed_parameter'
    : LAYOUT.has(type) && !/^(?:tuple|for_clause|member_\w+)$/.test(parent?.type ?? '');

/** A text that is the same for two files that differ only in comments, layout, quotes, type annotations or `ignored`. */
export function meaningOf({ rootNode, language }: Tree, ignored: Set<SyntaxNode>): string {
  const isTyped = language === 'typescript' || language === 'tsx';
  const isErased = (node: SyntaxNode): boolean =>
    (isTyped && (TYPES_ONLY.has(node.type) || TYPES_ONLY.has(node.childForFieldName('declaration')?.type ?? ''))) ||
    (isTyped && node.parent === rootNode && /^(?:import|export) type\b/.test(node.text.slice(0, 12))) ||
    (language === 'python' && (node.type === 'type' || isDocstring(node)));
  const write = (node: SyntaxNode): string => {
    if (node.isComment) return DIRECTIVE.test(node.text) ? node.text : '';
    if (ignored.has(node) || isLayout(node) || isErased(node)) return '';
    if (node.children.length === 0) return node === rootNode ? '' : `${node.text} `;
    // Some grammars give a string's escapes as children, and leave the text between them out.
    if (/string_content|string_literal/.test(node.type)) return `${node.text} `;
    const inner = node.children.map(write).join('');
    return node === rootNode || inner === '' || node.type === 'typed_parameter' ? inner : `(${inner})`;
  };
  return write(rootNode);
}
