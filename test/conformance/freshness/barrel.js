export * from './private.js';
export * from './real.js';
