// Which statements are worth dropping. A fault that nobody would write a test for only wastes the author's time.
import type { SyntaxNode } from '../../syntax';
import { ancestorsOf, CASES, conditionOf, IFS, isFunction, LOOPS, nameOf } from './shapes';

const CALL = /call|invocation|^await|^delete_statement$|^yield/;
const ASSIGNMENT = /assignment|^update_expression$|^(?:inc|dec)_statement$/;
const EXIT = /^(?:throw|raise|return)(?:_statement|_expression)?$/;
const HOLDERS = /^(?:statement_list|block|body_statement|then|else|(?:if|unless)_modifier)$/;

const COUNTING = /^\s*(?:var \w+ int$|\w+ *(?::= 0$|\+= |\+\+))/;
const CAPACITY = /\bmake\((?:map\[[^,]+|[^,]+, 0), (\w+)\)/;

/** Logging, metrics, assertions and tidying up. */
const ROUTINE_CALL =
  /^(?:await )?(?:(?:[\w$]+(?:\.|::|->))*_?(?:console|log|logger|logging|slog|warnings|metrics|tracing|span)(?:\.|::|->)\w+|(?:[\w$]+\.)*(?:log|debug|trace|info|warn|dbg|eprintln|(?:debug_)?assert\w*|[cC]lose|[dD]ispose|R?[lL]ock|R?[uU]nlock|unref|clearTimeout|clearInterval|captureStackTrace))!?\(/i;
/** Go's passing up of an error, and conditions on how or where the program was started. */
const ROUTINE_CONDITION =
  /^\w*[eE]rr != nil$|__name__ ==|TYPE_CHECKING|require\.main|import\.meta\.main|sys\.(?:version_info|platform)|process\.platform|runtime\.GOOS/;

const inFunction = (node: SyntaxNode): SyntaxNode[] => {
  const above = ancestorsOf(node);
  const end = above.findIndex(isFunction);
  return end < 0 ? above : above.slice(0, end);
};

export const isRoutine = (node: SyntaxNode): boolean =>
  [node, ...ancestorsOf(node)].some((each) => {
    if (each.type === 'defer_statement' || each.type === 'finally_clause') return true;
    if (CALL.test(each.type) || each.type === 'expression_statement') return ROUTINE_CALL.test(each.text.slice(0, 200));
    return ROUTINE_CONDITION.test(conditionOf(each)?.text ?? '');
  });

export const isInBranch = (node: SyntaxNode): boolean =>
  inFunction(node).some(({ type }) => IFS.has(type) || CASES.has(type));

/** Dropping what moves a loop on would only cost a time limit. */
function drivesLoop(node: SyntaxNode): boolean {
  const words = new Set(node.text.match(/\w+/g));
  return inFunction(node)
    .filter(({ type }) => LOOPS.has(type))
    .some((loop) => {
      const head = loop.text.slice(0, (loop.childForFieldName('body')?.startIndex ?? 0) - loop.startIndex);
      if (/\b(?:in|range)\b/.test(head)) return false;
      const names = head.match(/\b(?!for|while|loop|true|True)[a-z_]\w*/gi) ?? [];
      return names.length === 0 || names.some((name) => words.has(name));
    });
}

/** A count that only says how much room Go should set aside changes no result. */
function countsCapacity(node: SyntaxNode): boolean {
  const name = /^(\w+) *(?:\+=|\+\+)/.exec(node.text)?.[1];
  const uses = name ? (ancestorsOf(node).find(isFunction)?.text.split('\n') ?? []) : [];
  const reads = uses.filter((line) => line.match(/\w+/g)?.includes(name ?? '') && !COUNTING.test(line));
  return reads.length > 0 && reads.every((line) => CAPACITY.exec(line)?.[1] === name);
}

/** In JavaScript, a field that its constructor leaves empty reads the same as one that was never set. */
function declaresField(node: SyntaxNode): boolean {
  const fn = /^this\.[\w$]+ = (?:undefined|null|false);?$/.test(node.text) ? node.parent?.parent : undefined;
  return fn?.type === 'method_definition' && nameOf(fn) === 'constructor';
}

export function isDroppable(node: SyntaxNode): boolean {
  const isWrapped = node.type === 'expression_statement';
  const { type } = isWrapped ? (node.namedChildren[0] ?? node) : node;
  const isBare = HOLDERS.test(node.parent?.type ?? '') && node.field !== 'condition' && type !== 'call_expression';
  if (!isWrapped && !isBare && !/^(?:throw|raise|return)_statement$/.test(type)) return false;
  if (!ancestorsOf(node).some(isFunction) || /^super\b/.test(node.text) || drivesLoop(node)) return false;
  if (countsCapacity(node) || declaresField(node)) return false;
  if (EXIT.test(type)) return isInBranch(node);
  // A value that is thrown away, with no call to make it, is there for the compiler.
  if (/^_ = [^(]*$/.test(node.text)) return false;
  // In Python and Ruby this declares the name, whose loss any test that passes by would notice.
  if (type === 'assignment' && /^[\w, ]+[=:]/.test(node.text)) return isInBranch(node);
  return CALL.test(type) || ASSIGNMENT.test(type);
}
