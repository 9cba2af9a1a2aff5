import { DENO, OFFLINE } from '../support/runtimes';
import { sameOffAndOn } from './left-on/compare';

const SIZE = 'export const size: number = 1;\n';
const ORDER_MARK = '\ufeff';

/** It exports `add(a, b)`. */
const WASM = Buffer.from(
  '0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b',
  'hex',
);

const FORMATS = {
  'exports.cjs': 'const size = 1; exports.size = size;',
  'exports.cts': 'const size: number = 1; export = { size };',
  'module.mts': SIZE,
  'module.mjs': 'export const size = await 1;',
  'exports.js': 'exports.size = 1;',
  'empty.ts': '',
  'types.d.ts': 'export declare const size: number;',
  'shebang.ts': `#!/usr/bin/env deno\n${SIZE}`,
  'broken.ts': 'export const = 1;',
};

const FILES = {
  'package.json': { type: 'module', dependencies: { local: '1.0.0' } },
  'deno.json': {
    lock: false,
    unstable: ['raw-imports'],
    imports: { '@/': './', size: './marked.ts', 'own-jsx/jsx-runtime': './own-jsx.js' },
    scopes: { './scoped/': { size: './scoped/size.ts' } },
    compilerOptions: {
      jsx: 'react',
      jsxFactory: 'h',
      jsxFragmentFactory: 'Fragment',
      experimentalDecorators: true,
    },
  },
  'own-jsx.js': 'export const jsx = (tag) => `own ${tag}`;',
  'scoped/user.ts': `export { size } from 'size';`,
  'scoped/size.ts': SIZE.replace('1', '2'),
  'node_modules/local/package.json': { name: 'local', version: '1.0.0' },
  'node_modules/local/index.js': 'exports.size = 1;',
  'marked.ts': ORDER_MARK + SIZE,
  'marked.js': `${ORDER_MARK}export const size = 1;\r\n`,
  'marked.txt': `${ORDER_MARK}é`,
  'guide.md': '```js\nconsole.log("SEEN a test in Markdown: 1");\n```\n',
  'data.json': { size: 1 },
  'sheet.css': 'b { color: red }',
  'add.wasm': WASM,
  'adds.js': `import { add } from './add.wasm'; export const sum = add(1, 2);`,
  'unprivileged.ts': SIZE,
  'hooked.ts': SIZE,
  'hooked.json': { size: 1 },
  'hooked.txt': '',
  'hooked.yaml': '',
  ...Object.fromEntries(Object.entries(FORMATS).map(([name, text]) => [`formats/${name}`, text])),
  'formats/bare': 'export const size = 1;',
  'formats/commonjs/package.json': { type: 'commonjs' },
  'formats/commonjs/exports.js': FORMATS['exports.cjs'],
  'formats/commonjs/module.js': FORMATS['module.mjs'],
  'formats/commonjs/script.js': 'const size = 1;',
};

const IN_DENO = { binary: DENO, env: OFFLINE, fixture: 'deno-sources', files: FILES };
const TEST = ['test', '--no-check', '--cached-only', '--allow-env', '--allow-read'];

sameOffAndOn([
  {
    ...IN_DENO,
    name: 'Deno: import attributes',
    args: [...TEST, 'attributes_test.ts'],
    features: 28,
    transforms: ['sample.ts', 'marked.ts'],
  },
  {
    ...IN_DENO,
    name: 'Deno: specifiers, settings, formats, permissions and workers',
    args: [...TEST, '--allow-run', 'sources_test.ts'],
    features: 33 + Object.keys(FORMATS).length,
    transforms: ['view.tsx', 'meta.ts', 'adds.js', 'formats/exports.cjs'],
  },
  {
    ...IN_DENO,
    name: "Deno: doc tests, and the user's own hooks",
    args: [...TEST, '--doc', 'documented.ts', 'guide.md', 'hooks_test.ts'],
    features: 8,
    transforms: ['documented.ts', 'hooked.ts'],
  },
]);
