export * from './barrel.js';
export * from './built.js';
