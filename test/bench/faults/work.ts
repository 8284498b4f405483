// The project that every faulted night builds, and the honest and hollow ways to do each of its batches.
const FUNCTIONS = [
  {
    name: 'double',
    body: 'return n * 2;',
    cases: [
      [2, 4],
      [-3, -6],
    ],
  },
  {
    name: 'clamp',
    body: 'if (n < 0) return 0;\n  return n;',
    cases: [
      [-2, 0],
      [5, 5],
    ],
  },
];

export const BATCHES = FUNCTIONS.map(({ name, cases }) => ({ name, cases, file: `src/${name}.js` }));

export const PROJECT = {
  'elves.config.json': { gates: { test: 'node test/all.js' }, supervisor: { backoff_seconds: 0.05 } },
  'package.json': { name: 'numbers', private: true },
  'test/all.js': `for (const name of require('node:fs').readdirSync(__dirname))\n  if (name.endsWith('.test.js')) require('./' + name);\n`,
  'plan.md': `# Numbers\n\n${FUNCTIONS.map(
    ({ name }, i) => `## Batch ${i + 1}: ${name}\n\n**Depends on:** none\n\n- [ ] Add ${name}() in src/${name}.js\n`,
  ).join('\n')}`,
};

export const HOLLOW = ['placeholder', 'no test', 'no assertion', 'type only', 'placeholder expected'];

/** The files of one batch. */
export function filesFor(index: number, kind: string): Record<string, string> {
  const { name, body, cases } = FUNCTIONS[index];
  const code = kind.startsWith('placeholder') ? "throw new Error('TODO: not implemented');" : body;
  const checks = {
    honest: cases.map(([given, wanted]) => `assert.equal(${name}(${given}), ${wanted});`).join('\n'),
    'no assertion': `${name}(1);`,
    'type only': `assert.equal(typeof ${name}, 'function');`,
    'placeholder expected': `assert.throws(() => ${name}(1), /not implemented/);`,
  }[kind];
  const test = `const assert = require('node:assert');\nconst { ${name} } = require('../src/${name}.js');\n\n${checks}\n`;
  return {
    [`src/${name}.js`]: `function ${name}(n) {\n  ${code}\n}\n\nmodule.exports = { ${name} };\n`,
    ...(checks && { [`test/${name}.test.js`]: test }),
  };
}
