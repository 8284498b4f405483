import { columns, count, oneLine, shorten } from '../../system/strings';
import type { Synced, TrackerStatus } from './index';
import { STATUSES } from './status';

const SHOWN = 15;

function some(rows: string[][]): string[] {
  const shown = rows
    .slice(0, SHOWN)
    .map(([first = '', ...rest]) => [`  ${oneLine(first)}`, ...rest.map((cell) => shorten(oneLine(cell), 90))]);
  return [
    ...(shown.length > 0 ? [columns(shown)] : []),
    ...(rows.length > SHOWN ? [`  and ${rows.length - SHOWN} more, which --json lists`] : []),
  ];
}

export function describeStatus({ file, statistics, phases, features, warnings }: TrackerStatus): string {
  const left = features
    .filter(({ status }) => status !== 'complete')
    .map(({ code, status, name }) => [code, status, name]);
  const others = STATUSES.filter((status) => status !== 'complete' && statistics[status] > 0);
  const tally = others.map((status) => `, ${statistics[status]} ${status.replace('_', ' ')}`).join('');
  return [
    `${file}: ${statistics.complete} of ${count(statistics.total_features, 'feature')} complete (${statistics.completion_percentage}%)${tally}.`,
    ...(phases.length > 0 ? ['Phases:', ...some(phases.map(({ id, status, name }) => [id, status ?? '', name]))] : []),
    ...(left.length > 0 ? ['Still to do:', ...some(left)] : []),
    ...warnings.map(oneLine),
    'Next: elves features sync',
  ].join('\n');
}

export function describeSync({ files, changes, unticked, missing }: Synced): string {
  return [
    files.length > 0 ? `Updated ${files.join(' and ')}.` : 'Nothing needed to change.',
    ...some(changes.map(({ code, from, to }) => [code, `${from} → ${to}`])),
    ...(unticked.length > 0 ? ['Unticked in TODO.md, as the tracker does not have them complete:'] : []),
    ...unticked.map((words) => `  ${shorten(oneLine(words), 200)}`),
    ...(missing.length > 0
      ? [
          'Cited, but not there:',
          ...some(missing.map(({ code, file }) => [`✗ ${code}`, file])),
          '→ Correct each path or status, then: elves features sync',
        ]
      : ['Next: elves features status']),
  ].join('\n');
}
