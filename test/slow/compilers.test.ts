// Whatever compiles a module, the handle lists the source's bindings and a replaced import is seen.
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import ts from 'typescript';
import { installed } from '../support/project';
import { assertPassed, JEST_BASE, jestProject, vitestProject } from '../support/runners';

const IMPORTS = [
  (local, from) => [`import { value as ${local} } from '${from}';`, local],
  (local, from) => [`import ${local} from '${from}';`, local],
  (local, from) => [`import { default as ${local} } from '${from}';`, local],
  (local, from) => [`import * as ${local} from '${from}';`, `${local}.value`],
  (local, from) => [
    `import { default as ${local}Unused, default as ${local} } from '${from}'; void ${local}Unused;`,
    local,
  ],
  (local, from) => [`import ${local}, { type Shape as ${local}Shape } from '${from}';`, local],
];
const USES = [
  (name) => `${name}()`,
  (name) => `${name}\`\``,
  (name) => `${name}?.()`,
  (name) => `(0, ${name})()`,
  (name) => `[${name}][0]()`,
  (name) => `(Math.PI > 3 ? ${name} : null)()`,
  (name) => `(null ?? ${name})()`,
  (name) => `((given = ${name}) => given())()`,
  (name) => `(() => ${name})()()`,
  (name) => `new (class { field = ${name}; })().field()`,
  (name) => `(${name} as Function)()`,
  (name) => (name.includes('.') ? `${name}()` : `({ ${name} }).${name}()`),
];
const DECLARATIONS = [
  (name) => `const ${name} = 1;`,
  (name) => `export let ${name} = 1;`,
  (name) => `export const ${name} = () => 1;`,
  (name) => `async function ${name}() {}`,
  (name) => `export class ${name} { static field = 1; }`,
  (name) => `enum ${name} { A }`,
  (name) => `const { a: ${name} = 1 } = { ...{ a: 2 } };`,
  (name) => `interface ${name} {} type ${name}Type = ${name};`,
];

const some = (list, maxLength) => fc.array(fc.constantFrom(...list), { minLength: 1, maxLength });
const GENERATED = fc
  .sample(
    fc.tuple(
      fc.array(fc.tuple(fc.constantFrom(...IMPORTS), fc.nat(1), some(USES, 4)), {
        minLength: 1,
        maxLength: 4,
      }),
      some(DECLARATIONS, 5),
    ),
    { seed: 15, numRuns: 150 },
  )
  .map(([imports, declarations]) => {
    const written = imports.map(([form, from], index) => form(`in${index}`, `./dep${from}`));
    const uses = imports.flatMap(([, , each], index) => each.map((use) => use(written[index][1])));
    return {
      names: imports.map(([form, from]) => [
        `./dep${from}`,
        [0, 3].includes(IMPORTS.indexOf(form)) ? 'value' : 'default',
      ]),
      uses: uses.length,
      text: [
        ...written.map(([line]) => line),
        ...declarations.map((form, index) => form(`own${index}`)),
        `export const uses = () => [${uses.join(',\n')}];`,
      ].join('\n'),
    };
  });

/** TypeScript erases what is only a type. What stands at the top after that is a value. */
function valueBindings(text) {
  const { outputText } = ts.transpileModule(text, {
    compilerOptions: { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext },
  });
  const file = ts.createSourceFile('m.js', outputText, ts.ScriptTarget.ESNext);
  const names = (node) =>
    !node
      ? []
      : ts.isIdentifier(node)
        ? [node.text]
        : [
            node.name,
            node.importClause,
            node.namedBindings,
            ...(node.declarationList?.declarations ?? node.elements ?? []),
          ].flatMap(names);
  return [...new Set(file.statements.flatMap(names))].sort();
}

const RXJS = join(installed('rxjs'), 'src');
const CORPUS = Object.fromEntries(
  fs
    .readdirSync(join(RXJS, 'internal'), { recursive: true })
    .filter((name) => name.endsWith('.ts') && name !== 'umd.ts')
    .map((name) => [
      `rxjs/internal/${name}`,
      fs.readFileSync(join(RXJS, 'internal', name), 'utf8'),
    ]),
);
const DEPENDENCY = `export interface Shape {}\nexport const value = () => 'real';\nexport default value;`;
const SOURCES = {
  ...CORPUS,
  ...Object.fromEntries(GENERATED.map(({ text }, index) => [`src/m${index}.ts`, text])),
};
const LISTED = Object.entries(SOURCES)
  .map(([name, text]) => [name, valueBindings(text)])
  .filter(([, names]) => names.length > 0);

const files = (load) => ({
  ...SOURCES,
  'src/dep0.ts': DEPENDENCY,
  'src/dep1.ts': DEPENDENCY,
  'a.test.js': `import { expropriate, replaceImports } from 'expropriate';
    const load = (name) => ${load}(/* @vite-ignore */ './' + name);
    test('the bindings', async () => {
      const wrong = [];
      for (const [name, names] of ${JSON.stringify(LISTED)}) {
        const listed = Object.keys(expropriate(await load(name))).sort();
        if (listed.join() !== names.join()) wrong.push(name + ' lacks ' + names.filter((each) => !listed.includes(each)) + ' and adds ' + listed.filter((each) => !names.includes(each)));
      }
      expect(wrong.slice(0, 8)).toEqual([]);
    }, 170_000);
    test('every use', async () => {
      const fake = () => 'fake';
      for (const [index, { names, uses, text }] of ${JSON.stringify(GENERATED)}.entries()) {
        const m = await load('src/m' + index + '.ts');
        const mocks = {}; for (const [from, name] of names) mocks[from] = { ...mocks[from], [name]: fake };
        const undo = replaceImports(m, mocks);
        expect([text, m.uses()]).toEqual([text, Array(uses).fill('fake')]);
        undo();
        expect([text, m.uses()]).toEqual([text, Array(uses).fill('real')]);
      }
    }, 170_000);`,
});

const BABEL = [
  'babel-jest',
  {
    presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
  },
];
const OWN = {
  'tsc.js': `exports.process = (text, fileName) => ({ code: require('typescript').transpileModule(text, { fileName,
    compilerOptions: { target: 'es2022', module: 'commonjs', esModuleInterop: true, inlineSourceMap: true } }).outputText });`,
  'esbuild.js': `exports.process = (text, sourcefile) => require('esbuild').transformSync(text, { sourcefile, loader: 'ts', format: 'cjs', target: 'es2022', sourcemap: true });`,
};

for (const [name, transformer, args] of [
  ['tsc', '<rootDir>/tsc.js'],
  ['Babel', BABEL],
  ['Babel with istanbul', BABEL, ['--coverage', '--coverageReporters=none']],
  ['swc', ['@swc/jest', { jsc: { target: 'es2022' } }]],
  ['esbuild', '<rootDir>/esbuild.js'],
]) {
  test(`${name}: ${LISTED.length} modules`, () => {
    const jest = {
      ...JEST_BASE,
      transform: { '(\\.ts|test\\.js)$': ['expropriate/jest', { transformer }] },
    };
    const packages = [
      'typescript',
      'esbuild',
      '@swc/jest',
      '@babel/preset-env',
      '@babel/preset-typescript',
    ];
    assertPassed(
      jestProject({ ...files('require'), ...OWN, 'package.json': { jest } }, packages).jest(args),
      2,
    );
  });
}

test(`Vite: ${LISTED.length} modules`, () =>
  assertPassed(vitestProject(files('import')).vitest(), 2));
