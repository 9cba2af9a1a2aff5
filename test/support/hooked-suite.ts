// Runs a file of test/edges/hooked under the hook, as one test.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createProject, HOOK, ROOT } from './project';

export function hookedSuite(name) {
  test(name, (t) => {
    // The suite and its libraries lie outside the project, and are not under test.
    const project = createProject({ 'package.json': { expropriate: { include: ['case-*/**'] } } });
    const STDERR_FILE = project.at('stderr.log');
    const { status, stdout } = project.run(
      ['--no-warnings', '--test-reporter=tap', ...HOOK, join(ROOT, 'test/edges/hooked', name)],
      { STDERR_FILE },
      { stdio: ['ignore', 'pipe', fs.openSync(STDERR_FILE, 'a')] },
    );
    const failures = stdout.match(/^not ok[^]*?^ {2}\.\.\./gm) ?? [stdout];
    assert.equal(status, 0, failures.join('\n') + project.read('stderr.log'));

    const passed = Number(/^# pass (\d+)/m.exec(stdout)[1]);
    assert.ok(passed > 0);
    t.diagnostic(`${passed} passed in ${name}`);
  });
}
