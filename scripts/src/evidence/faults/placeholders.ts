// Code that stands where the work should be, and says so.
import type { SyntaxNode } from '../../syntax';
import type { CodeFile } from './code-file';
import { ancestorsOf, IFS, isFunction, nameOf, nodesOn, statementsOf } from './shapes';
import { isInBranch } from './statements';

const THROW = /^(?:(?:throw|raise|fail)\b|(?:panic!?|todo!|unimplemented!)\(|=> throw\b|return Promise\.reject\()/;
const RETURN = /\breturn\b/;
const UNWRITTEN = /not[ _-]?(?:yet[ _-])?implemented|unimplemented|implement (?:me|this)|coming soon/i;
/** As a marker, and not as the name of a thing in a list of things to do. */
const MARKER = /["'`]\s*(?:TODO|FIXME|WIP|stub)\s*(?:[:(]|["'`]|implement)|^todo!/i;
const TODO_COMMENT =
  /^\W*(?:TODO|FIXME|XXX)\b|^\W*(?:stub|placeholder)\b|not (?:yet )?implemented|implement (?:me|this|later)/i;
const CONSTANT = /(?:-?\w*|"[^"]*"|'[^']*'|\[\]|\{\}|\(\)|Ok\(\(\)\))/.source;
const DOES_NOTHING = new RegExp(`^(?:return\\b\\s*)?${CONSTANT}(?:, ${CONSTANT})*;?$`);
const FOR_SUBCLASSES = /abstract|subclass|overrid|\bABC|\bProtocol\b|\bBase[A-Z]/i;

/** A method that is there to be overridden: it or its class says so, or another of its name does the work. */
function isAbstract(fn: SyntaxNode, all: CodeFile[]): boolean {
  const above = ancestorsOf(fn);
  const holder = above.find(({ type }) => /^(?:abstract_)?class(?:_de\w+)?$|^trait_item$/.test(type));
  if (!holder) return false;
  const own = fn.parent?.type === 'decorated_definition' ? fn.parent : fn;
  if (holder.type === 'trait_item' || FOR_SUBCLASSES.test(`${holder.text.split('\n', 1)}\n${own.text}`)) return true;
  const name = holder.childForFieldName('name')?.text.replace(/\W/g, '');
  const subclass = new RegExp(`class \\w+(?:\\(| extends | < | : )[\\w., ]*\\b${name}\\b`);
  return all.some(({ text }) => subclass.test(text));
}

function isPlaceholderStatement(node: SyntaxNode, all: CodeFile[]): boolean {
  const text = node.text.slice(0, 500);
  const fn = ancestorsOf(node).find(isFunction);
  if (THROW.test(text) && MARKER.test(text)) return true;
  if (!UNWRITTEN.test(text) && !/["'`](?:TODO|FIXME):/.test(text)) return false;
  // Refusing one case among others is a decision, and Python's `return NotImplemented` is a protocol.
  if (isInBranch(node) || /^return NotImplemented$/.test(text) || (fn && isAbstract(fn, all))) return false;
  const statements = fn ? statementsOf(fn) : [];
  if (THROW.test(text))
    return !statements.some((other) => other.startIndex < node.startIndex && RETURN.test(other.text));
  const isAllItDoes = statements.length === 1 && statements[0] === node && !UNWRITTEN.test((fn && nameOf(fn)) ?? '');
  return isAllItDoes && !IFS.has(node.type) && !node.text.includes('\n') && /["'`]/.test(text);
}

function isEmptyWithNote(fn: SyntaxNode, all: CodeFile[]): boolean {
  const statements = statementsOf(fn);
  if (statements.length > 1 || !statements.every(({ text }) => DOES_NOTHING.test(text))) return false;
  const notes = fn.source.text
    .split('\n', fn.endLine)
    .slice(fn.line - 1)
    .join('\n')
    .match(/(?:\/\/|\/\*|#|""").*/g);
  return (notes ?? []).some((note) => TODO_COMMENT.test(note)) && !isAbstract(fn, all);
}

/** One node for each placeholder that the change brought into the file. */
export function findPlaceholders(source: CodeFile, all: CodeFile[]): SyntaxNode[] {
  const found = nodesOn(source, source.fresh).filter((node) => {
    if (isFunction(node)) return isEmptyWithNote(node, all);
    const isStatement = /statement$|^(?:macro_invocation|call|arrow_expression_clause|throw_expression)$/.test(
      node.type,
    );
    return (isStatement || node.field === 'body') && node.type !== 'block' && isPlaceholderStatement(node, all);
  });
  return found.filter((node) => !ancestorsOf(node).some((above) => found.includes(above)));
}
