import path from 'node:path';

const NODE_OPTIONS = `--require ${JSON.stringify(path.join(import.meta.dirname, 'like-macos.cts'))}`;

/** The variables under which a Node process finds itself on each system. */
export const SYSTEMS = {
  'this system': {},
  macOS: { NODE_OPTIONS },
  'a sandbox on macOS': { NODE_OPTIONS, LIKE_MACOS: 'denied' },
};
