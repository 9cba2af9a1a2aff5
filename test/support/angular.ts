// Projects that Angular's builders run.
import fs from 'node:fs';
import { join } from 'node:path';
import { chromiumOptions } from './chromium';
import { createProject, installCopy, ROOT, temporaryFolder, TOOL_NODE } from './project';

export const ANGULAR_MAJORS = [21, 22];

const packagesOf = (major) => join(ROOT, `test/tools/angular-${major}/node_modules`);

export const ngOf = (major) => join(packagesOf(major), '@angular/cli/bin/ng.js');

/** Every package that is installed for a major, by its name. */
export function angularLinks(major) {
  const folder = packagesOf(major);
  const names = fs
    .readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .flatMap((name) =>
      name.startsWith('@')
        ? fs.readdirSync(join(folder, name)).map((inner) => `${name}/${inner}`)
        : name,
    );
  return Object.fromEntries(names.map((name) => [name, join(folder, name)]));
}

/** No analytics, and no look at the registry for a newer release. */
export const NG_OFFLINE = { NG_CLI_ANALYTICS: 'false', NG_DISABLE_VERSION_CHECK: '1' };

/** Karma's launcher takes the Chromium that this variable names. As root, that starts only without its sandbox. */
export function chromiumForKarma() {
  const { executablePath, args } = chromiumOptions();
  const flags = process.getuid?.() === 0 ? [...args, '--no-sandbox'] : args;
  const script = join(temporaryFolder(), 'chromium');
  fs.writeFileSync(script, `#!/bin/sh\nexec '${executablePath}' ${flags.join(' ')} "$@"\n`, {
    mode: 0o755,
  });
  return { CHROME_BIN: script };
}

/** What `ng new` makes, with its packages and expropriate installed. */
export function newAngularProject(major, runner) {
  const project = createProject({});
  fs.rmSync(project.at('package.json'));
  const flags = [
    '--directory=.',
    '--defaults',
    '--skip-install',
    '--skip-git',
    `--test-runner=${runner}`,
  ];
  project.pass([ngOf(major), 'new', 'shop', ...flags], NG_OFFLINE, { node: TOOL_NODE });

  for (const [name, folder] of Object.entries(angularLinks(major))) {
    project.link(`node_modules/${name}`, folder);
  }
  installCopy(project);
  return project;
}
