// What a load of an ES module checks and decides before its copy runs.
import { load, partial, virtual } from 'expropriate';
import { equal, match, rejectionOf, rejects } from '../check.js';
import { behaviour, warns } from '../suite.js';

const fake = () => 'fake';

behaviour(
  'load: an unused deep mock or meta, and a global in replace, say what to do',
  async () => {
    const file = './fixtures/plans/dated.js';
    const unused = load(file, { deep: true, mocks: { 'node:os': {} } });
    await rejects(unused, 'UNUSED_MOCK', /nor do its dependencies\. Remove it, or/);
    await rejects(load(file, { replace: { Date } }), 'READ_ONLY', /Put it in 'globals'/);

    await load(file, { meta: { env: {} } });
    warns(/UNUSED_GLOBAL: 'meta' has no effect: \S*dated/);
  },
);

behaviour('load: a name is refused for a module that exports nothing', async () => {
  const loading = load('./fixtures/plans/empty-user.js', { mocks: { './empty.js': { a: 1 } } });
  await rejects(loading, 'UNKNOWN_EXPORT', /Remove or rename it\. \[/);
});

behaviour('load: names are not checked against a barrel that cannot be followed', async () => {
  const copy = await load('./fixtures/plans/lost-barrel-user.js', {
    mocks: { './lost-barrel.js': { a: 1 } },
  });
  equal(copy.a, 1);
});

behaviour('load: strict allows a builtin by name', async () => {
  const copy = await load('./fixtures/plans/path-user.js', { strict: true, allow: ['path'] });
  equal(copy.sep, '/');
});

behaviour('load: a helper is refused for a module that does not exist', async () => {
  const using = (value) =>
    load('./fixtures/plans/absent-user.js', { mocks: { absent: virtual(value) } });
  await rejects(using(partial({})), 'BAD_ARGUMENT', /partial\(\) needs a real/);
  await rejects(using({ a: partial({}) }), 'BAD_ARGUMENT', /a helper\(\) needs/);
});

behaviour('load: verify compares through an import of CommonJS', async () => {
  async function messageFor(key, value) {
    const loading = load('./fixtures/verify/user.js', { verify: true, mocks: { [key]: value } });
    return (await rejectionOf(loading)).message;
  }

  match(
    await messageFor('./null.cjs', { a: [] }),
    /'a' is an array, but in the real module it is null/,
  );
  match(
    await messageFor('./method.cjs', { a: {} }),
    /'a' is an object, but in the real module it is a function/,
  );
  match(
    await messageFor('./object.cjs', fake),
    /'default' is a function, but in the real module it is an object/,
  );
  match(
    await messageFor('./object.cjs', { default: 1 }),
    /'default' is a number, but in the real module it is an object/,
  );
  match(
    await messageFor('./number.cjs', { a: 1 }),
    /has 'a', which the real module does not export/,
  );
});

behaviour('load: verify compares with the default of an ES module', async () => {
  const loading = load('./fixtures/verify/user.js', {
    verify: true,
    mocks: { './number.js': fake },
  });
  await rejects(loading, 'MOCK_MISMATCH', /it is a number/);
});

behaviour('load: verify compares with JSON', async () => {
  const loading = load('./fixtures/verify/json-user.js', {
    verify: true,
    mocks: { './data.json': { a: '' } },
  });
  await rejects(loading, 'MOCK_MISMATCH', /a string/);
});

behaviour('load: deep warns of a package that the parser cannot read', async () => {
  await load('./fixtures/plans/unreadable-user.js', { deep: true, mocks: { os: {} } });
  warns(/OPAQUE_MODULE.*unreadable\/index.*the parser could not read it/);
});

behaviour('load: a copy keeps the fragment of its URL', async () => {
  match((await load('./fixtures/plans/url.mjs#part')).url, /url\.mjs#part$/);
});

behaviour('load: a primitive has no names to import', async () => {
  await rejects(load('./fixtures/plans/os-user.js', { mocks: { os: 1 } }), 'MISSING_EXPORT');
});

behaviour('load: a key covers the file that require is given for it, too', async () => {
  const copy = await load('./fixtures/keys/half-user.js', { mocks: { '#halves': fake } });
  equal(copy.half, fake);
});
