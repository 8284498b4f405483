import { defineCommand } from '../../cli/command';
import { findLatestSession, isOwnSession } from '../../run/report/status';
import { EXIT } from '../../system/errors';
import { requireRoot } from '../../system/git';

export default defineCommand({
  summary: 'Check that the session is whole and as Elves wrote it',
  example: 'elves session validate',
  run() {
    const isOwn = isOwnSession(findLatestSession(requireRoot()));
    const text = isOwn
      ? 'The session is sound.\nNext: elves next'
      : 'The session was written by hand, for an earlier Elves.\nNext: elves resume';
    return { text, data: { valid: isOwn }, code: isOwn ? EXIT.yes : EXIT.no };
  },
});
