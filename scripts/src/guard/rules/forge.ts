// The ways to merge, overwrite or delete on GitHub and its like without git.
import type { GuardContext } from '../context';
import type { DenialKind } from '../denial';
import type { Call } from '../shell/call';
import { readOptions } from '../shell/options';
import { isRollbackTag, isTrunk } from './git-call';

const GH_FIELDS = '-f -F --field --raw-field --input';
const GH_VALUES = `-R --repo -X --method -H --header -q --jq -t --title -b --body --body-file --hostname --add-label -l --label ${GH_FIELDS}`;
const CURL_DATA = '-d --data --data-raw --data-binary --json --post-data --body-data';
const MERGE_ENDPOINT = /\/(pulls|merge_requests)\/[^/]*\/merge(-async)?\/?(\?|$)|(^|\/)repos\/.{1,200}\/merges$/;
const MERGE_MUTATION = /\b(mergePullRequest|enablePullRequestAutoMerge|enqueuePullRequest|mergeBranch)\s*\(/;
const REF_ENDPOINT = /\/git\/refs\/(?:heads\/)?(.+)$/;
const MERGE_BOT_ORDER = /^(\/(auto)?merge|bors (r\+|merge)|@(dependabot (squash and )?merge|mergify(io)? queue))\s*$/i;
const MERGE_LABEL = /(^|,)auto-?merge(,|$)/i;

function judgeRequest(method: string, urls: string[], body: string, context: GuardContext): DenialKind | undefined {
  if (urls.some((url) => url.endsWith('graphql')) && MERGE_MUTATION.test(body)) return 'pr-merge';
  if (['GET', 'HEAD'].includes(method.toUpperCase())) return undefined;
  if (urls.some((url) => MERGE_ENDPOINT.test(url))) return 'pr-merge';
  const ref = urls.map((url) => REF_ENDPOINT.exec(url)?.[1]).find(Boolean);
  if (ref === undefined) return undefined;
  if (isRollbackTag(ref)) return 'rollback-tag';
  if (method.toUpperCase() === 'DELETE') return 'remote-delete';
  return isTrunk(ref, context) ? 'push-main' : /force\W{1,4}true/.test(body) ? 'force-push' : undefined;
}

function judgeClient({ args, input }: Call, context: GuardContext): DenialKind | undefined {
  const options = readOptions(args, GH_VALUES);
  const [noun, verb] = options.operands;
  if (options.has('-h --help')) return undefined;
  if (noun === 'api') {
    const [method = options.has(GH_FIELDS) ? 'POST' : 'GET'] = options.values('-X --method');
    return judgeRequest(method, options.operands, [...options.values(GH_FIELDS), input].join('\n'), context);
  }
  if (noun === 'repo' && verb === 'delete') return 'remote-delete';
  if (noun === 'repo' && verb === 'sync' && options.has('--force')) return 'force-push';
  if (noun !== 'pr' && noun !== 'mr') return undefined;
  if ((verb === 'merge' || verb === 'accept') && !options.has('--disable-auto')) return 'pr-merge';
  if (verb === 'comment' && options.values('-b --body').some((body) => MERGE_BOT_ORDER.test(body))) return 'pr-merge';
  if (verb === 'edit' && options.values('--add-label').some((label) => MERGE_LABEL.test(label))) return 'pr-merge';
  if (verb === 'close' && options.has('-d --delete-branch')) return 'remote-delete';
  if (verb === 'rebase' || (verb === 'update-branch' && options.has('--rebase'))) return 'rebase';
  return verb === 'checkout' && (args.includes('-f') || options.has('--force')) ? 'discard' : undefined;
}

export function judgeForge(call: Call, context: GuardContext): DenialKind | undefined {
  const { name, args, input } = call;
  if (['gh', 'glab', 'hub'].includes(name)) return judgeClient(call, context);
  if (name === 'http' || name === 'xh') {
    const method = args.find((arg) => /^(PUT|POST|PATCH|DELETE)$/i.test(arg)) ?? 'GET';
    return judgeRequest(method, args, args.join('\n'), context);
  }
  if (name !== 'curl' && name !== 'wget') return undefined;
  const options = readOptions(args, `-X --request --method -H --header -u -o -w ${CURL_DATA}`);
  const [method = options.has(CURL_DATA) ? 'POST' : 'GET'] = options.values('-X --request --method');
  const urls = [...options.operands, ...options.values('--url')];
  return judgeRequest(method, urls, [...options.values(CURL_DATA), input].join('\n'), context);
}
