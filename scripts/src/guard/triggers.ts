// Most commands name nothing that a rule is about. This lets them through before the parser or the session is loaded.
const GIT =
  /\bgit\b(?![.-]| +(?:status|diff|log|show|add|rev-parse|ls-files|grep|blame)\s|\s+status$|\s+diff$)|\bgit\.exe/;
const FORGE = /merg[ei]|\b(?:gh|glab|hub)\b.{0,200}(?:delete|force|rebase|close|checkout|bors)|\/git\/refs/is;
const DELETES = /\b(?:rm|rmSync|rmtree|rm_rf|rimraf|unlink\w*|del|delete|trash|remove|rd|ri|rmdir|mv)\b/i;
const WRITES =
  /\b(?:tee|sponge|truncate|touch|shred|cp|ln|rsync|dd|g?sed|perl|yq|apply_patch|write\w*|append\w*|open|content|out-file)\b|(?:^|[;&|(\n] ?)install\b/i;
const REDIRECTS = />(?!&\d|\s?\/dev\/null)/;

export function couldMatter(command: string): boolean {
  const text = command.replace(/["'\\]/g, '');
  return [GIT, FORGE, DELETES, WRITES, REDIRECTS].some((words) => words.test(text));
}
