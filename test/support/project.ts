// Temporary projects that have the built package installed, and real Node processes to run in them.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';

export const ROOT = path.resolve(__dirname, '../..');
export const TOOLS = path.join(ROOT, 'test/tools/node_modules');
/** Packages that ship their sources, and React Native's compiler. */
export const SOURCES = path.join(ROOT, 'test/tools/sources/node_modules');
export const CLI = path.join(ROOT, 'dist/cli/bin.js');
/** The command in a project that has had `installCopy`. */
export const INSTALLED_CLI = 'node_modules/expropriate/dist/cli/bin.js';
export const NODE = process.env.NODE_UNDER_TEST ?? process.execPath;
/** For tools that need a newer Node than the oldest that we support. */
export const TOOL_NODE = path.join(TOOLS, 'node-24/bin/node');
export const HOOK = ['--import', 'expropriate/register'];
export const OFF = { EXPROPRIATE_ENABLE: undefined };

/** What the Node under test can do. */
export const node = JSON.parse(
  execFileSync(NODE, ['-'], {
    input: buildSync({
      stdin: {
        contents: `import { capabilities } from './src/hosts/node/capabilities';
          console.log(JSON.stringify({ major: parseInt(process.versions.node), stripsTypes: Boolean(process.features.typescript), ...capabilities }));`,
        resolveDir: ROOT,
      },
      bundle: true,
      platform: 'node',
      write: false,
    }).outputFiles[0].text,
  }).toString(),
);

const folders = [];
process.on('exit', () =>
  folders.forEach((dir) => fs.rmSync(dir, { recursive: true, force: true })),
);

export function temporaryFolder() {
  folders.push(fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'expropriate-'))));
  return folders.at(-1);
}

/** A package of the root if it has it, and else of test/tools. */
export const installed = (name) =>
  [path.join(ROOT, 'node_modules', name), path.join(TOOLS, name)].find((dir) =>
    fs.existsSync(dir),
  ) ?? assert.fail(`${name} is not installed. Run npm ci in test/tools.`);

/** Extra certificates are left out too: reading them doubles the time that a process takes to start. */
export function environment(extra = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NODE_(TEST|OPTIONS|V8|ENV|EXTRA_CA)|EXPROPRIATE|npm_|FORCE_COLOR)/.test(name),
  );
  const PATH = path.dirname(NODE) + path.delimiter + process.env.PATH;
  return {
    ...Object.fromEntries(inherited),
    PATH,
    NO_COLOR: '1',
    EXPROPRIATE_ENABLE: 'true',
    ...extra,
  };
}

/** `files` maps names to contents. An object is written as JSON. `packages` are linked in. */
export function createProject(files, packages = []) {
  const dir = temporaryFolder();
  const at = (...names) => path.join(dir, ...names);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      const isText = typeof content === 'string' || Buffer.isBuffer(content);
      fs.writeFileSync(at(name), isText ? content : JSON.stringify(content));
    }
  };
  const link = (name, target) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.symlinkSync(target, at(name), 'junction');
  };
  write({ 'package.json': {}, ...files });
  link('node_modules/expropriate', ROOT);
  link('node_modules/.bin/expropriate', CLI);
  for (const name of packages) link(`node_modules/${name}`, installed(name));

  const run = (args, env = {}, { node: binary = NODE, ...options } = {}) => {
    const settings = {
      cwd: dir,
      env: environment(env),
      timeout: 180_000,
      maxBuffer: 2 ** 28,
      ...options,
    };
    const { status, stdout, stderr } = spawnSync(binary, args, settings);
    return { status, stdout: String(stdout), stderr: String(stderr) };
  };
  /** Like `run`, and the process must succeed. */
  const pass = (args, env = {}, options = {}) => {
    const result = run(args, env, options);
    assert.equal(result.status, 0, `node ${args.join(' ')}\n${result.stdout}\n${result.stderr}`);
    return result;
  };
  return { dir, at, write, link, run, pass, read: (name) => fs.readFileSync(at(name), 'utf8') };
}

/** The files of a folder, as `createProject` takes them. */
export const filesOf = (folder) =>
  Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name))]),
  );

/** Puts the package's files in place of its link. Runners treat a linked package as project code. */
export function installCopy({ at, link }) {
  fs.unlinkSync(at('node_modules/expropriate'));
  const { files } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  for (const name of [...files, 'package.json']) {
    fs.cpSync(path.join(ROOT, name), at('node_modules/expropriate', name), { recursive: true });
  }
  link('node_modules/expropriate/node_modules', path.join(ROOT, 'node_modules'));
}

/** The script of a tool's command. */
export function bin(name, command = name) {
  const dir = installed(name);
  // A runner resolves `--require expropriate/register` from its own folder.
  try {
    fs.symlinkSync(ROOT, path.join(TOOLS, 'expropriate'), 'junction');
  } catch (error) {
    if (!['EEXIST', 'ENOENT'].includes(error.code)) throw error;
  }
  const { bin } = JSON.parse(fs.readFileSync(path.join(dir, 'package.json'), 'utf8'));
  return path.join(dir, typeof bin === 'string' ? bin : bin[command]);
}
