// Test runners whose summary and failures each take one line. A row is a summary, or a failure's name.
import type { Tally } from './runners';

/** Named groups: `total` or `passed`, and `failed`, `errors` and `skipped`. */
const SUMMARIES = [
  /^\d+% tests passed, (?<failed>\d+) tests? failed out of (?<total>\d+)$/,
  /^(?:Passed|Failed)! +- Failed: +(?<failed>\d+), Passed: +(?<passed>\d+), Skipped: +(?<skipped>\d+),/,
  /^(?<total>\d+) examples?, (?<failed>\d+) failures?(?:, (?<skipped>\d+) pending)?/,
  /^OK \((?<total>\d+) tests?, \d+ assertions?\)$/,
  /^Tests: (?<total>\d+), Assertions: \d+(?:, Errors: (?<errors>\d+))?(?:, Failures: (?<failed>\d+))?(?:.*Skipped: (?<skipped>\d+))?/,
  /^(?:\d+ (?:doctests?|propert\w+), )*(?<total>\d+) tests?, (?<failed>\d+) failures?(?:.*, (?<skipped>\d+) skipped)?/,
];

/** CTest, `dotnet test`, RSpec, PHPUnit, ExUnit, XCTest and Dart, in that order. */
const FAILURES = [
  /^\s+\d+ - (\S.*) \((?:Failed|Timeout|Not Run|SEGFAULT|ILLEGAL|NUMERICAL|\w+ aborted)\)/,
  /^ {2}Failed (\S.*) \[[\d<][^\]]*\]$/,
  /^rspec \S+ # (.+)/,
  /^\d+\) ([\w\\]+::\w+(?: with data set (?:#\d+|"[^"]*"))?)/,
  /^ +\d+\) ((?:doc)?test .+ \([\w.]+\))$/,
  /^Test Case '(.+)' failed \(/,
  /^\d\d:\d\d \+\d+(?: ~\d+)? -\d+: (.+) \[E\]$/,
];

export const oneLineRunners =
  (tally: Tally) =>
  (line: string): void => {
    for (const summary of SUMMARIES) {
      const counts = summary.exec(line)?.groups;
      if (!counts) continue;
      const [failed, skipped] = [Number(counts.failed ?? 0) + Number(counts.errors ?? 0), Number(counts.skipped ?? 0)];
      tally.add({
        failed,
        skipped,
        passed: Number(counts.passed ?? Math.max(0, Number(counts.total) - failed - skipped)),
      });
    }
    for (const failure of FAILURES) {
      const name = failure.exec(line)?.[1];
      if (name) tally.fail(name);
    }
  };
