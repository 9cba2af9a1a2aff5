// Plays the scenes of scenes.ts. Its text follows that of a runner's adapter in a generated test file, and
// then comes the call of `playOurs` or of `playTheRunners`.
/* global runner */

/** How the runners word a module that throws, is absent, or does not parse. */
const FAILURE_OF_MODULE =
  /^thrown$|errored module|Cannot find|Failed to (?:load|resolve|parse)|Unexpected|Parse|could not read it/;

let scene;

function outcomeOf(error) {
  if (/runner's own mock of it runs shared modules/.test(error.message)) return 'refused';
  return scene.canFail && FAILURE_OF_MODULE.test(error.message) ? 'failed' : error.stack;
}

async function look(get) {
  try {
    return (await (await get()).report()) ?? 'nothing';
  } catch (error) {
    return outcomeOf(error);
  }
}
globalThis.look = look;

globalThis.floating = async (importing) => {
  let outcome = () => ({ report: () => 'not settled' });
  importing.then(
    (module) => (outcome = () => module),
    (error) => (outcome = () => Promise.reject(error)),
  );
  await runner.settle();
  return outcome();
};

const pathOf = (n) => scene.modules[n].path;
const fakeOf = (name) => ({ report: () => `fake ${name}` });
const textPath = () => `./${scene.folder}/note.txt?raw`;
const importOf = (n) => look(() => runner.import(pathOf(n)));
const range = (count) => [...Array(count).keys()];

/** A `require` of an ES module takes another way through Jest than an import does. */
const useRoot = () => (scene.requiresRoot ? look(() => runner.require(pathOf(0))) : importOf(0));

const actualOfFaked = () => runner.actual && look(() => runner.actual(pathOf(scene.faked)));

/** Vitest keeps its mocks through a reset, unless they are made again. */
function startAfresh({ except } = {}) {
  runner.reset();
  scene.modules.forEach(({ ownMock }, n) => {
    if (ownMock && n !== except) runner.ownMocks[ownMock](pathOf(n), n);
  });
}

async function playEach(scenes, play) {
  const results = [];
  for (scene of scenes) results.push(await play());
  return results;
}

globalThis.playOurs = (scenes, { load, mock, partial }) =>
  playEach(scenes, async () => {
    const valueOf = (name) => (scene.isPartial ? partial(fakeOf(name)) : fakeOf(name));
    const asKey = (path) => path.replace(`${scene.folder}/`, '');

    function loadWith(name) {
      // The fake of a builtin changes nothing, but has the packages copied.
      const mocks = { [asKey(pathOf(scene.faked))]: valueOf(name), 'node:os': partial({}) };
      if (scene.fakesText) mocks[asKey(textPath())] = { default: 'fake text' };
      return load(pathOf(0), { deep: true, allowUnused: true, mocks });
    }

    startAfresh();
    for (const n of range(scene.modules.length)) {
      if (scene.modules[n].isPreloaded) await importOf(n);
    }
    if (scene.resets) runner.reset();
    const overlapping = [
      (async () => runner.import(pathOf(scene.importedMeanwhile)))(),
      ...range(scene.overlapping).map(loadWith),
    ];
    await Promise.allSettled(overlapping);
    // They are used in turn: before 5.1, Vitest loses its own mock if one module imports that twice at once.
    const seen = [];
    for (const each of overlapping) seen.push(await look(() => each));
    const [meanwhile, ...loaded] = seen;
    const afterLoads = await useRoot();

    startAfresh();
    const options = { imports: true, allowUnused: true };
    const undos = [mock(pathOf(scene.faked), valueOf(0), options)];
    if (scene.fakesText) undos.push(mock(textPath(), { default: 'fake text' }, options));
    if (scene.resets) {
      await useRoot();
      startAfresh();
    }
    const mocked = await useRoot();
    const actual = await actualOfFaked();
    undos.forEach((undo) => undo());
    return { meanwhile, loaded, afterLoads, mocked, actual, afterUndo: await useRoot() };
  });

globalThis.playTheRunners = (scenes) =>
  playEach(scenes, async () => {
    function startWithFake(name) {
      // Of two mocks that are made at once, Vitest 4 may keep either.
      startAfresh({ except: scene.faked });
      runner.mock(pathOf(scene.faked), fakeOf(name));
      if (scene.fakesText) runner.mock(textPath(), { default: 'fake text' });
    }

    startAfresh();
    const meanwhile = await importOf(scene.importedMeanwhile);
    startAfresh();
    const plain = await useRoot();

    const loaded = [];
    for (const name of range(scene.overlapping)) {
      startWithFake(name);
      loaded.push(await importOf(0));
    }
    startWithFake(0);
    const mocked = await useRoot();
    const actual = await actualOfFaked();
    return { meanwhile, loaded, afterLoads: plain, mocked, actual, afterUndo: plain };
  });
