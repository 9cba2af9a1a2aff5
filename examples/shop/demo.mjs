// Runs the shop's tests twice: off, when nothing private can be reached, and then on.
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
// This stands for `npm install --save-dev expropriate`.
rmSync('node_modules', { recursive: true, force: true });
mkdirSync('node_modules');
symlinkSync(
  fileURLToPath(new URL('../..', import.meta.url)),
  'node_modules/expropriate',
  'junction',
);

function runTests(setting) {
  const args = ['--import', 'expropriate/register', '--test'];
  console.log(`\n$ EXPROPRIATE_ENABLE=${setting} node ${args.join(' ')}`);
  const env = { ...process.env, EXPROPRIATE_ENABLE: setting };
  return spawnSync(process.execPath, [...args, '--test-reporter=spec'], { env, encoding: 'utf8' });
}

const off = runTests('false');
const refusals = new Set(off.stdout.match(/SyntaxError: .*|Error: expropriate is off.*/g));
console.log('Off, the modules keep their secrets, so the tests fail:');
for (const refusal of refusals) console.log(`  ${refusal}`);

const on = runTests('true');
process.stdout.write(on.stdout + on.stderr);
process.exitCode = off.status !== 0 && on.status === 0 ? 0 : 1;
