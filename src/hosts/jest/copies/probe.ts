// Jest is made to import this file, to see whether its import passes our handler.
export { O_RDONLY } from 'node:constants';
