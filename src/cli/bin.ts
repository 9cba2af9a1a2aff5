#!/usr/bin/env node
import { main } from './main';

// A reader such as `head` may close the pipe. That is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
