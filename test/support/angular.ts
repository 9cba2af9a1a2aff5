// Projects that Angular's builders run.
import fs from 'node:fs';
import { join } from 'node:path';
import { chromiumOptions } from './chromium';
import { ROOT } from './project';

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

export const NG_OFFLINE = { NG_CLI_ANALYTICS: 'false', NG_DISABLE_VERSION_CHECK: '1' };

/** Karma's config for the Chromium on PATH. It will not start as root with its sandbox. */
export function karmaConfig() {
  const { executablePath, args } = chromiumOptions();
  const flags = process.getuid?.() === 0 ? [...args, '--no-sandbox'] : args;
  const settings = {
    frameworks: ['jasmine'],
    reporters: ['dots'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browsers: ['Quiet'],
    customLaunchers: { Quiet: { base: 'ChromeHeadless', flags } },
    client: { jasmine: { random: false } },
  };
  return `process.env.CHROME_BIN = ${JSON.stringify(executablePath)};
    const plugins = [require('karma-jasmine'), require('karma-chrome-launcher'), require('karma-coverage')];
    const reporters = [{ type: 'lcovonly' }, { type: 'json-summary' }];
    const coverageReporter = { dir: __dirname + '/coverage', subdir: '.', reporters };
    module.exports = (config) => config.set({ plugins, coverageReporter, ...${JSON.stringify(settings)} });`;
}
