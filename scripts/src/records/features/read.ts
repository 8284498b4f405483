// Trackers come in many shapes: features in a list or keyed by code, nested, or inside their phases.
import type { Node } from 'jsonc-parser';
import { badInput } from '../../system/errors';
import { childOf, entriesOf, itemsOf, parseJson, stringOf } from '../json';
import { meaningOf, type Status } from './status';

/** A feature, a phase or a PRD. `status` is undefined where it has none, or a word that Elves does not know. */
export interface Entry {
  code: string;
  name: string;
  node: Node;
  statusNode?: Node;
  status?: Status;
  children: Entry[];
  /** The codes of the phase and the PRD that it belongs to. */
  groups: string[];
}

export interface Tracker {
  text: string;
  tree: Node;
  /** Every feature at every level, parents first. */
  features: Entry[];
  phases: Entry[];
  prds: Entry[];
}

const FEATURE_LISTS =
  /^(?:features|(?:(?:non_?)?functional_?)?requirements|children|sub_?(?:features|requirements)|categories|epics|items)$/i;
const NOT_FEATURES = /^(?:tasks|work_orders|adrs|prps|statistics|summary|stats|workspaces|metadata|history|changelog)$/;
const GROUP_LISTS = /^(?:phases|milestones|prds)$/;
const FEATURE_CODE = /^N?FR[-_.]?\d/i;
const MAX_DEPTH = 40;

/** The members of a list or a map, each with its key where it has one. */
const membersOf = (node: Node): [string, Node][] =>
  node.type === 'array'
    ? itemsOf(node).map((item) => ['', item])
    : entriesOf(node).filter(([key]) => !/^[_$]/.test(key));

function entryOf(key: string, node: Node, groups: string[]): Entry {
  const statusNode = node.type === 'string' ? node : childOf(node, 'status', 'state');
  const word = stringOf(statusNode);
  const own = ['phase', 'prd'].flatMap((link) => stringOf(childOf(node, link)) ?? []);
  return {
    code: (FEATURE_CODE.test(key) ? key : stringOf(childOf(node, 'id', 'code', 'fr', 'fr_code'))) ?? key,
    name: stringOf(childOf(node, 'name', 'title', 'description')) ?? '',
    node,
    statusNode: word === undefined ? undefined : statusNode,
    status: meaningOf(word ?? ''),
    children: [],
    groups: childOf(node, 'phase') ? own : [...groups, ...own],
  };
}

export function readTracker(text: string, name: string): Tracker {
  const tracker: Tracker = { text, tree: parseJson(text, name), features: [], phases: [], prds: [] };
  let hasList = false;

  function readFeature(key: string, node: Node, groups: string[], depth: number): Entry[] {
    if (node.type === 'array') return readList(node, groups, depth + 1);
    if (node.type !== 'object' && !(key && meaningOf(stringOf(node) ?? ''))) return [];
    const feature = entryOf(key, node, groups);
    tracker.features.push(feature);
    feature.children = search(node, feature.groups, depth + 1);
    return [feature];
  }

  function readList(list: Node, groups: string[], depth: number): Entry[] {
    hasList = true;
    return membersOf(list).flatMap(([key, node]) => readFeature(key, node, groups, depth));
  }

  function readGroup(kind: Entry[], key: string, node: Node, depth: number): Entry[] {
    if (node.type !== 'object') return [];
    const group = entryOf(key, node, []);
    kind.push(group);
    return search(node, [group.code], depth + 1);
  }

  function search(parent: Node, groups: string[], depth: number): Entry[] {
    if (depth > MAX_DEPTH) throw badInput(`${name} is nested too deeply, and is left alone.`);
    return membersOf(parent).flatMap(([key, node]) => {
      const isList = node.type === 'array' || node.type === 'object';
      if (NOT_FEATURES.test(key)) return [];
      if (isList && FEATURE_LISTS.test(key)) return readList(node, groups, depth);
      if (isList && GROUP_LISTS.test(key)) {
        const kind = key === 'prds' ? tracker.prds : tracker.phases;
        return membersOf(node).flatMap(([code, group]) => readGroup(kind, code, group, depth));
      }
      const isFeature = FEATURE_CODE.test(key || (stringOf(childOf(node, 'id', 'code')) ?? ''));
      if (isFeature && (key || childOf(node, 'status'))) return readFeature(key, node, groups, depth);
      return isList ? search(node, groups, depth + 1) : [];
    });
  }

  search(tracker.tree, [], 0);
  const { features, phases } = tracker;
  if (features.length > 0 ? !features.some(({ statusNode }) => statusNode) : !hasList && phases.length === 0) {
    throw badInput(
      `${name} is not a feature tracker that Elves understands, and is left alone.`,
      'List its features under "features", each with a "status".',
    );
  }
  return tracker;
}

/** A category that is still empty has no parts either, but is no feature. */
export const isLeaf = ({ children, statusNode, name, node }: Entry): boolean =>
  children.length === 0 &&
  (statusNode !== undefined || (name !== '' && !entriesOf(node).some(([key]) => FEATURE_LISTS.test(key))));

/** FR-001, FR1 and fr-1 are one code. */
export const codeKey = (code: string): string =>
  code
    .toUpperCase()
    .replace(/(?<=[A-Z])[-_ ](?=\d)/g, '')
    .replace(/(?<!\d)0+(?=\d)/g, '');

/** The features that are counted: those with no parts. One that is listed in its phase and again in full counts once. */
export function leavesOf({ features }: Tracker): Entry[] {
  const leaves = features.filter(isLeaf);
  const named = new Set(leaves.filter(({ name }) => name).map(({ code }) => code));
  const kept = leaves.filter(({ code, name }) => name || !code || !named.has(code));
  return [...new Map(kept.map((leaf) => [leaf.code ? `${leaf.code} ${leaf.name}` : leaf, leaf])).values()];
}
