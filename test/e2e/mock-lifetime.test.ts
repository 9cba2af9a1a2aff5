// When a `mock()` begins and ends. test/edges/mock-sequences.test.ts has generated runs of it.
import { FORMATS, scenario } from '../support/scenario';

for (const { format, ext, exporting, importing, get } of FORMATS) {
  const [db, users] = [`./db.${ext}`, `./users.${ext}`];
  const FILES = {
    [db]: `const query = () => 'real'; ${exporting('query')}`,
    [users]: `${importing('query', db)} const list = () => query(); ${exporting('list')}`,
    [`orders.${ext}`]: `${importing('query', db)} const list = () => query(); ${exporting('list')}`,
  };
  const mockDb = (options = '') =>
    `mock('${db}', { query: () => 'fake' }, { imports: ${format === 'module'}, ${options} })`;

  scenario(
    `${format}: a persistent mock outlasts restoreAll, and ends with its own undo`,
    FILES,
    `const undo = ${mockDb('persistent: true')};
    restoreAll(); equal(${get(users)}.list(), 'fake');
    restoreAll(); equal((await load('${users}')).list(), 'fake');
    undo(); equal(${get(users)}.list(), 'real');
    throws(() => ${mockDb('persistent: 1')}, code('BAD_OPTION', /persistent/));`,
  );

  scenario(
    `${format}: a mock that comes after its importer warns, though another importer uses it`,
    FILES,
    `${get(users)}; const undo = ${mockDb()};
    deepEqual([${get(`./orders.${ext}`)}.list(), ${get(users)}.list()], ['fake', 'real']); undo();`,
    { warnings: [/LATE_MOCK: mock\('.\/db\.[cm]js'\) .*: \S*users\.[cm]js\. Get a copy/] },
  );

  scenario(
    `${format}: a mock that comes late does not warn if the test goes on with a copy`,
    FILES,
    `${get(users)}; const undo = ${mockDb()}; equal((await load('${users}')).list(), 'fake'); undo();`,
  );

  scenario(
    `${format}: the test's own import of a double is no use of it`,
    FILES,
    `const undo = ${mockDb()}; equal(${get(db)}.query(), 'fake'); undo();`,
    { warnings: [/UNUSED_MOCK: .*anything but the test itself/] },
  );

  scenario(
    `${format}: what a copy imports later gets the mocks that hold by then`,
    {
      ...FILES,
      [`lazy.${ext}`]: `const list = async () => ${get(db)}.query(); ${exporting('list')}`,
    },
    `const undo = ${mockDb('allowUnused: true')}, copy = await load('./lazy.${ext}');
    undo(); equal(await copy.list(), 'real');`,
  );
}
