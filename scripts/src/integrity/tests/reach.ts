// What can keep an assertion from running, or its failure from counting.
import type { Language } from '../languages/language';
import { flatten, isGroup, type Node, show, statementsOf } from '../source/groups';
import type { Reach } from './types';

export const OPEN: Reach = { obstacles: 0, nearest: '', never: false };

const BRANCHING = /^(?:if|unless)$/;
const NEVER =
  /^(?:if|while)\(?(?:false|False|0|None|null|nil|!true|notTrue|1==[02]|1===[02])(?:\)|$|&&|and)|^unlesstrue$|^for.*(?:in|of)(?:\[\]|\(\)|range\(0\)|0\.\.0)\)?$/;
const HANDLER = /^(?:catch|except|rescue)$/;
const LEAVING = /^(?:return|continue|next|break)$/;
const NO_VALUE = /^(?:|Ok\(\(\)\)|None|nil|null|undefined|true|True|done\(\)|Promise\.resolve\(\))$/;
const FAILING = /^(?:throw|raise|[fF]ail|flunk|done|reject|Error|Errorf|Fatal|Fatalf)$/;
const OF_THE_CASE = /^(?:want|exp|should|tt$|tc$|err$)/;
const DEFERRING = /^(?:setTimeout|setImmediate|suppress|catch_unwind)$/;

export const behind = (reach: Reach, nearest: string, never = false): Reach => ({
  obstacles: reach.obstacles + 1,
  nearest: reach.never ? reach.nearest : nearest,
  never: reach.never || never,
});

const canFail = (nodes: Node[], language: Language): boolean =>
  flatten(nodes).some((token) => language.assertion.test(token) || FAILING.test(token));

function headerOf(statement: Node[]): string[] {
  const block = statement.findIndex((node) => isGroup(node, '{'));
  return flatten(statement.slice(0, block < 0 ? 2 : block));
}

/** A branch on what a case expects, as in `if tt.wantErr`, chooses between assertions and drops none. */
const choosesByCase = (statement: Node[]): boolean => headerOf(statement).some((token) => OF_THE_CASE.test(token));

function swallowsFailure(statement: Node[], language: Language): boolean {
  return statement.some(({ text }, at) => {
    if (!HANDLER.test(text)) return false;
    const rest = statement.slice(at + 1, at + 12);
    const block = rest.findIndex((node) => node.text === '{' || statement[at - 1]?.text === '.');
    const catches = language.catchesFailure?.test(show(flatten(rest.slice(0, block))));
    return block >= 0 && catches && !flatten(rest.slice(block, block + 1)).some((token) => FAILING.test(token));
  });
}

/** The reach of what is inside a statement's brackets and blocks. */
export function reachWithin(statement: Node[], reach: Reach, language: Language): Reach {
  const keyword = statement[0]?.text ?? '';
  if (swallowsFailure(statement, language)) return behind(reach, 'has its failure caught and dropped');
  if (statement[0]?.items?.length === 0 && statement[2]?.text.match(/each/i))
    return behind(reach, 'is in an empty loop', true);
  const deferring = statement.find(({ text }) => DEFERRING.test(text));
  if (deferring) return behind(reach, `is inside ${deferring.text}`);
  if (keyword === 'go' || (keyword === '_' && statement[2]?.text === 'func')) return behind(reach, 'is not waited for');
  const branch = statement.findIndex(({ text }) => BRANCHING.test(text));
  if (branch < 0 && keyword !== 'while' && keyword !== 'for') return reach;
  // Python's `a if b else c` has its condition in the middle.
  const isMidway = branch > 0 && !statement[branch - 1]?.text.endsWith('=');
  const header = isMidway ? flatten(statement.slice(branch)) : headerOf(statement);
  const words = `runs only ${show(header.slice(0, 40))}`;
  if (NEVER.test(header.slice(0, 40).join(''))) return behind(reach, `is under ${show(header.slice(0, 40))}`, true);
  const otherwise = statement.findIndex(({ text }) => text === 'else');
  const bothAssert =
    otherwise > 0 && canFail(statement.slice(otherwise), language) && canFail(statement.slice(0, otherwise), language);
  return branch < 0 || (bothAssert && choosesByCase(statement)) ? reach : behind(reach, words);
}

/** The reach of the statements that follow this one in its block. */
export function reachAfter(statement: Node[], reach: Reach, language: Language): Reach {
  const keyword = statement[0]?.text ?? '';
  if (LEAVING.test(keyword) && !/^[=.(:]/.test(statement[1]?.text ?? ''))
    return behind(reach, `comes after an early ${keyword}`, true);
  if (!BRANCHING.test(keyword) || flatten(statement).some((token) => FAILING.test(token))) return reach;
  if (canFail(statement, language) && choosesByCase(statement)) return reach;
  const block = statement.find((node) => isGroup(node, '{'));
  const [exit, ...value] = statementsOf(block?.items ?? []).at(-1) ?? [];
  const leaves = exit && LEAVING.test(exit.text) && NO_VALUE.test(flatten(value).join(''));
  return leaves ? behind(reach, `comes after an early ${exit.text}`) : reach;
}

/** An assertion can also be cut off by the rest of its own statement. */
export function reachOfAssertion(statement: Node[], at: number, reach: Reach): Reach {
  const before = statement.slice(0, at).map(({ text }) => text);
  if (before.includes('&&') || before.includes('||')) return behind(reach, 'is behind a short circuit');
  const isPromised = statement.some(({ text }) => text === 'resolves' || text === 'rejects');
  const isAwaited = before.some((text) => /^(?:await|return|=>|=)$/.test(text));
  return isPromised && !isAwaited ? behind(reach, 'is not awaited') : reach;
}
