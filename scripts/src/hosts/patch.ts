const PATCHED_FILE = /^\*\*\* (?:Add File|Update File|Delete File|Move to): (.+)$/gm;

/** The files that a patch for Codex's `apply_patch` changes. */
export const patchedFiles = (patch: string): string[] =>
  [...patch.matchAll(PATCHED_FILE)].map(([, file = '']) => file.trim());
