// What a file is to the experiments, by its path.

/** `support` is fixtures, snapshots and helpers. `derived` goes with the code and takes no faults: types and build output. */
export type Role = 'code' | 'derived' | 'test' | 'support' | 'other';

const TEST_CASES = [
  /(?:[._-](?:test|spec|cy|e2e)|(?:^|\/)tests?|^test[-_][^/]+)\.[cm]?[jt]sx?$/,
  /(?:^|\/)(?:tests?|test_[^/]*|[^/]+_tests?)\.(?:py|rs|rb|c|cc|cpp|sh|exs|dart)$/,
  /_test\.go$|_spec\.(?:rb|lua)$|\.bats$/,
  /(?:[^/](?:Tests?|TestCase)|[a-z\d]IT)\.(?:java|kt|scala|cs|php|swift)$/,
];
const TEST_FOLDER =
  /(?:^|\/)(?:tests?|(?<!(?:src|lib|app)\/.*)specs?|e2e|cypress|testdata|test[-_](?:d|data|utils|helpers)|fixtures|__(?:tests|mocks|fixtures|\w*snapshots)__|[^/]+-snapshots|[^/]+\.(?:Unit|Integration)?Tests?|src\/\w+Test)\//i;
const SUPPORT_FILE =
  /\.(?:snap|ambr|golden|feature|(?:test-d|tst)\.[cm]?ts)$|(?:^|\/)(?:conftest\.py|(?:jest|vitest)[.-]setup\.\w+|setupTests\.\w+|(?:test|spec)[-_](?:helper|util)s?\.\w+)$/;
/** Mocha, Node and Cargo take any source file of a test folder for a test, and its authors name the others so. */
const HELPER =
  /(?:^|\/)(?:_+[^/]*|[^/]*(?:fixtures?|helpers?|mocks?|support|setup)|utils?|common|testdata)(?:\/|\.\w+$)/i;
const LOOSE_TEST = /(?:^|\/)(?:tests?|__tests__)\/.*\.(?:[cm]?[jt]sx?|rs)$/;

const DOCUMENT =
  /\.(?:mdx?|markdown|rst|txt|adoc|rdoc|org|tex|pdf|png|jpe?g|gif|svg|ico|webp|avif|woff2?|[ot]tf|mp[34]|wav|pot?|[1-9])$|(?:^|\/)[A-Z][A-Z_-]+$|^(?:docs?|examples?|bench(?:marks?)?)\//;
/** Code that times or shows the product, and that nobody writes tests for. */
const SHOWCASE =
  /\.(?:bench(?:mark)?|stor(?:y|ies))\.[cm]?[jt]sx?$|(?:^|\/)(?:__(?:bench(?:marks?)?|stories)__|(?<!(?:^|\/)(?:src|lib|app)\/.*)(?:benches|benchmarks|examples))\//;
const SETTING =
  /\.(?:json[c5l]?|ya?ml|toml|ini|cfg|conf|env|lockb?|xml|csv|tsv|properties|gradle|kts|mod|sum|in|typed|mk|cmake|gemspec|sln|\w+proj|props|example|sample)$|(?:^|\/)(?:\.[^/]+|(?:Make|Docker|Container|Gem|Rake|Proc|Pip|[jJ]ust)file(?:\.\w+)?|setup\.py|noxfile\.py)$|^\.[^/]+\/|(?<!(?:^|\/)(?:src|lib|app)\/.*)\.(?:config|conf|workspace)\.[cm]?[jt]s$/;
const DERIVED =
  /\.(?:d\.[cm]?ts|pyi|map|min\.js|pb\.go|(?:gen|generated)\.\w+)$|_pb2\w*\.py$|(?:^|\/)(?:dist|vendor|node_modules|generated|__generated__)\//;

const isSource = (file: string): boolean => ![DOCUMENT, SHOWCASE, SETTING].some((kind) => kind.test(file));

export function roleOf(file: string): Role {
  const isInTests = TEST_FOLDER.test(file);
  if (SUPPORT_FILE.test(file) || /(?:^|\/)(?:testdata|_*fixtures_*)\//.test(file)) return 'support';
  if (/(?:^|\/)(?:vendor|node_modules)\//.test(file)) return 'derived';
  if (TEST_CASES.some((pattern) => pattern.test(file))) return 'test';
  // A folder of specifications holds documents, where one of Ruby's or Jasmine's holds tests.
  if (/\.mdx?$/.test(file) && !TEST_FOLDER.test(file.replace(/(?<=^|\/)specs?\//gi, ''))) return 'other';
  if (isInTests) return LOOSE_TEST.test(file) && !HELPER.test(file) ? 'test' : 'support';
  return !isSource(file) ? 'other' : DERIVED.test(file) ? 'derived' : 'code';
}

export const isTestRole = (role: Role): boolean => role === 'test' || role === 'support';

export const isDocument = (file: string): boolean => DOCUMENT.test(file);
