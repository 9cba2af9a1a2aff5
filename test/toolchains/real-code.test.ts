import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, OFF } from '../support/project';
import { assertFinished, script } from '../support/scenario';

const OBSERVE = `import { createRequire } from 'node:module'; import * as lodash from 'lodash-es';
  const require = createRequire(import.meta.url);
  const [rxjs, acorn] = [require('rxjs'), require('acorn')];
  const shape = (m) => Object.getOwnPropertyNames(m).map((name) => [name, typeof m[name], m[name]?.name, m[name]?.length]);
  const values = await rxjs.lastValueFrom(rxjs.interval(1).pipe(rxjs.take(5), rxjs.scan((a, b) => a + b), rxjs.toArray()));
  const text = require('node:fs').readFileSync(require.resolve('acorn'), 'utf8');
  console.log(JSON.stringify([
    shape(lodash), shape(rxjs), shape(acorn), values, acorn.parse(text, { ecmaVersion: 'latest' }),
    lodash.cloneDeep({ a: [new Date(0)] }), lodash.template('<%= a %>')({ a: lodash.camelCase('É b') }),
  ]));`;

for (const intrusive of [false, true]) {
  const project = () =>
    createProject(
      {
        'package.json': {
          expropriate: {
            include: ['lodash-es', 'node_modules/rxjs/dist/cjs/**', 'acorn'],
            intrusive,
          },
        },
        'observe.mjs': OBSERVE,
        'check.mjs': script(`import { toNumber } from 'lodash-es';
          const inLodash = expropriate('lodash-es/toNumber.js');
          equal(inLodash.freeParseInt, parseInt); equal(toNumber('0b11'), 3);
          inLodash.freeParseInt = () => 99; equal(toNumber('0b11'), 99);

          const rxjs = require('rxjs');
          const inRxjs = expropriate('rxjs/internal/util/argsOrArgArray');
          const raced = () => { const seen = []; rxjs.onErrorResumeNext([rxjs.of('inner')]).subscribe((v) => seen.push(typeof v)); return seen; };
          equal(inRxjs.isArray, Array.isArray); deepEqual(raced(), ['string']);
          inRxjs.isArray = () => false; deepEqual(raced(), ['object']);
          deepEqual(Object.keys(expropriate('rxjs/internal/operators/map')).sort(), ['createOperatorSubscriber', 'map', 'operate']);

          restoreAll(); equal(toNumber('0b11'), 3); deepEqual(raced(), ['string']);
          equal('keywordRelationalOperator' in expropriate(require('acorn')), ${intrusive});`),
      },
      ['lodash-es', 'rxjs', 'acorn'],
    );
  const mode = intrusive ? ' in intrusive mode' : '';

  test(`lodash-es, rxjs and acorn have the same exports and results${mode}`, () => {
    const { pass } = project();
    const [hooked, plain] = [pass([...HOOK, 'observe.mjs']), pass(['observe.mjs'], OFF)];
    assert.equal(hooked.stderr, '');
    assert.ok(hooked.stdout === plain.stdout, 'the outputs differ');
  });

  test(`a private binding of lodash-es and of rxjs can be replaced${mode}`, () => {
    assertFinished(project().pass([...HOOK, 'check.mjs']));
  });
}
