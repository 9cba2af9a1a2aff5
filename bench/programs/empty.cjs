if ('__expropriate__' in globalThis) process.exitCode = 1;
