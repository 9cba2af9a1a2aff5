// Jest is made to import this file, to see whether its import passes our handler.
export * from 'node:constants';
