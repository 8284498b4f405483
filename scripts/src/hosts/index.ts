import { claude } from './claude';
import { codex } from './codex';
import type { Host } from './host';

export const HOSTS = { claude, codex };
export const HOST_NAMES = ['claude', 'codex'] as const;

/** The hosts whose shell tool started this process. One can run inside the other. */
export const runningHosts = (): Host[] => Object.values(HOSTS).filter((host) => process.env[host.sessionVariable]);
