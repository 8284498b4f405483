// Import this lazily, not the package: that is CommonJS, and as a chunk of its own it has no named exports.
export { parse } from 'yaml';
