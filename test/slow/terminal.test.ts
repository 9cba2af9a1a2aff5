// The command in a real terminal, which tmux provides.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, createProject, environment, NODE, OFF } from '../support/project';

function openTerminal(t, project, args) {
  const tmux = (...words) =>
    String(
      execFileSync('tmux', ['-S', project.at('tmux.sock'), ...words], {
        env: environment({ ...OFF, NODE_REPL_HISTORY: '' }),
      }),
    );
  tmux(
    'new-session',
    '-d',
    '-x',
    '120',
    '-y',
    '40',
    '-c',
    project.dir,
    'sh',
    '-c',
    '"$@"; echo "exit $?"; sleep 60',
    'sh',
    NODE,
    CLI,
    ...args,
  );
  t.after(() => tmux('kill-server'));
  return {
    type: (...keys) => tmux('send-keys', ...keys),
    async shows(pattern) {
      for (let tries = 0; tries < 1200 && !pattern.test(tmux('capture-pane', '-p')); tries++) {
        await sleep(25);
      }
      assert.match(tmux('capture-pane', '-p'), pattern);
    },
  };
}

test('repl has the bindings in scope, live and with completion', async (t) => {
  const project = createProject({
    'm.mjs': 'const RATE = 2; let calls = 0; function scaleByRate(n) { calls++; return n * RATE; }',
  });
  const { type, shows } = openTerminal(t, project, ['repl', 'm.mjs']);
  await shows(/m\.mjs: RATE, calls, scaleByRate\n>/);
  type('scaleB', 'Tab');
  await shows(/> scaleByRate/);
  type('(21)', 'Enter');
  await shows(/> scaleByRate\(21\)\n42/);
  type('RATE = 100', 'Enter');
  await shows(/= 100\n100/);
  type('[scaleByRate(3), calls]', 'Enter');
  await shows(/\[ 300, 2 \]/);
  type('C-d');
  await shows(/exit 0/);
});

test('a long list shows progress', async (t) => {
  const text = Array.from({ length: 3000 }, (_, n) => `const v${n} = () => [${n}];`).join('\n');
  const project = createProject(
    Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`f${n}.js`, text])),
  );
  await openTerminal(t, project, ['list']).shows(/\d+ of 200 files/);
});
