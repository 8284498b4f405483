import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hookEntries, launcherIn } from '../../scripts/src/hosts/hooks';
import { withBlock, withoutBlock } from '../../scripts/src/install/marked-block';
import { NO_TEXT, parseSettings, withHooks, withoutHooks } from '../../scripts/src/install/settings';
import { project, read } from '../helpers/repo';

const entries = hookEntries('/skills/elves/scripts/elves');
const style = { indent: '  ', eol: '\n' };
const theirs = { matcher: 'Bash', hooks: [{ type: 'command', command: './check.sh' }] };

test('hooks go in once, and taking them out restores every byte, however the file is laid out', () => {
  const hooks = fc.dictionary(fc.constantFrom('Stop', 'PreToolUse', 'PostToolUse'), fc.constant([theirs]), {
    minKeys: 1,
  });
  const settings = fc.record(
    { env: fc.dictionary(fc.string(), fc.string()), hooks, model: fc.string() },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(
      settings,
      fc.constantFrom('', '  ', '    ', '\t'),
      fc.constantFrom('\n', '\r\n'),
      (value, indent, eol) => {
        const text = `${JSON.stringify(value, null, indent)}\n`.replaceAll('\n', eol);
        const merged = withHooks(text, 'f', entries, { indent: indent || '  ', eol });
        const parsed = JSON.parse(merged);
        expect(parsed.hooks.Stop).toEqual([...(value.hooks?.Stop ?? []), ...entries.Stop]);
        if (indent) expect(merged).toBe(`${JSON.stringify(parsed, null, indent)}\n`.replaceAll('\n', eol));
        expect(withHooks(merged, 'f', entries, style)).toBe(merged);
        expect(withoutHooks(merged, 'f')).toBe(text);
      },
    ),
    { seed: 6 },
  );
});

test("hooks of a copy that has moved are replaced, and the person's hook in the same group stays", () => {
  const old = hookEntries('/old/scripts/elves');
  old.Stop[0].hooks.push(theirs.hooks[0]);
  const { hooks } = JSON.parse(withHooks(JSON.stringify({ hooks: old }), 'f', entries, style));
  expect(hooks).toEqual({ ...entries, Stop: [{ hooks: theirs.hooks }, ...entries.Stop] });
});

test.each([
  '{"env": {"KEY": "secret-value" x',
  '{"KEY": secret-value}',
  '// note\n{}',
  '[]',
  '{"hooks": []}',
  '{"hooks": {"Stop": {}}}',
])('%j is refused without being quoted', (text) => {
  expect(() => parseSettings(text, 'f')).toThrow(/left alone/);
  expect(() => parseSettings(text, 'f')).not.toThrow(/secret/);
});

test.each(['/a/scripts/elves', "/it's a/$dir/scripts/elves"])(
  'the launcher %s is read back from its hook',
  (launcher) => {
    expect(launcherIn(hookEntries(launcher).Stop[0].hooks[0].command)).toBe(launcher);
  },
);

test('a marked block comes out as cleanly as it went in', () => {
  const markers = { begin: '<b>', end: '<e>' };
  fc.assert(
    fc.property(fc.array(fc.constantFrom('a', '\n', ' ')), fc.boolean(), (parts, atTop) => {
      const before = { ...NO_TEXT, text: parts.join('') };
      const text = withBlock(before, 'f', markers, ['x'], atTop);
      expect(withBlock({ ...before, text }, 'f', markers, ['x'])).toBe(text);
      expect(withoutBlock({ ...before, text }, 'f', markers)).toBe(before.text);
    }),
    { seed: 6 },
  );
});

test('the plugin has the same hooks and version as the package', () => {
  expect(JSON.parse(read(project, 'hooks/hooks.json')).hooks).toEqual(
    hookEntries('${CLAUDE_PLUGIN_ROOT}/scripts/elves'),
  );
  expect(JSON.parse(read(project, '.claude-plugin/plugin.json')).version).toBe(
    JSON.parse(read(project, 'package.json')).version,
  );
});
