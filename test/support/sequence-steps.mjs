// Runs the sequences of sequences.ts. Its text heads the entry, or the test file, of a generated project.
import { auto, load, missing, mock, partial, restoreAll } from 'expropriate';

const started = [];

/** The generated modules hand this each `import()` that they begin as they load. */
globalThis.start = (promise) => {
  started.push(promise.catch(() => {}));
  return promise;
};

async function settle() {
  while (started.length > 0) await started.pop();
}

/** What a module says of itself and of all below it. */
async function below(get, path) {
  // A file whose import() is under way has not run yet.
  await settle();
  try {
    const module = await get();
    if (module === undefined) return 'absent';
    if (module.LIMIT === undefined) return 'no data';
    return await module.report(path);
  } catch (error) {
    const isAbsent = /MODULE_NOT_FOUND/.test(error.code);
    return isAbsent ? 'absent' : `threw ${error.code ?? error.name}: ${error.message}`;
  }
}
globalThis.below = below;

async function reportsOf(files, get) {
  const reports = [];
  for (const file of files) {
    reports.push(await below(() => get(file), []));
    await settle();
  }
  return reports;
}

const plainLoader = (requireFile) => (file) =>
  file.endsWith('.cjs') ? requireFile(file) : import(file);

const fake = async () => 'fake';

const VALUES = {
  plain: (fakes) => ({ ...fakes, LIMIT: 0 }),
  partial: (fakes) => partial(fakes),
  auto: () => auto(() => fake),
  missing: () => missing(),
};

async function runSteps({ files, barrels, steps }, plainly) {
  const undos = [];
  let copy;

  const actions = {
    mock({ at, kind, imports, persistent }) {
      const fakes = barrels[at] ? { report: fake, inner: fake } : { report: fake };
      undos.push(mock(files[at], VALUES[kind](fakes), { imports, persistent, allowUnused: true }));
    },
    use: ({ at }) => below(() => plainly(files[at]), []),
    async load({ at }) {
      copy = load(files[at]);
      await copy.catch(() => {});
    },
    'use a copy': () => copy && below(() => copy, []),
    undo: ({ at }) => void undos.splice(at % undos.length, 1)[0]?.(),
    restoreAll: () => void restoreAll(),
  };

  const seen = [];
  try {
    for (const step of steps) {
      seen.push(await actions[step.action](step));
      await settle();
    }
  } catch (error) {
    seen.push(`threw ${error.code ?? error.name}: ${error.message}`);
  }
  undos.forEach((undo) => undo());
  return seen;
}

export async function runPlainly(sequences, requireFile) {
  const results = [];
  for (const { files } of sequences) results.push(await reportsOf(files, plainLoader(requireFile)));
  return results;
}

export async function runMocked(sequences, requireFile) {
  const plainly = plainLoader(requireFile);
  const results = [];
  for (const sequence of sequences) {
    const seen = await runSteps(sequence, plainly);
    const after = {
      'plain use': await reportsOf(sequence.files, plainly),
      'import()': await reportsOf(sequence.files, (file) => import(file)),
      load: await reportsOf(sequence.files, (file) => load(file)),
    };
    results.push({ seen, after });
  }
  return results;
}
