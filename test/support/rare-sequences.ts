// Sequences that a short random run would seldom draw. Each batch begins with them.

const file = (ext, ...edges) => ({ ext, edges: edges.map(([form, to]) => ({ form, to })) });
const barrel = (ext, ...edges) => ({ ...file(ext, ...edges), barrel: ['front', 'body'] });
const mock = (at, kind) => ({ action: 'mock', at, kind, imports: true, persistent: false });
const use = (at) => ({ action: 'use', at });

const barrelsInCycles = ['auto', 'partial'].flatMap((kind) =>
  ['mjs', 'cjs'].flatMap((ext) => {
    const modules = [barrel(ext), file(ext, ['named import', 0])];
    const title = `${kind} of a ${ext} barrel in a cycle`;
    return [
      { title: `${title}, used first`, modules, steps: [mock(0, kind), use(0), use(1)] },
      { title: `${title}, used last`, modules, steps: [mock(0, kind), use(1), use(0)] },
    ];
  }),
);

export const rareSequences = () =>
  structuredClone([
    ...barrelsInCycles,
    {
      title: 'a package loads a file that takes the mock',
      modules: [file('cjs', ['require by a package', 1]), file('cjs', ['require', 2]), file('cjs')],
      steps: [mock(2, 'plain'), use(0)],
    },
    {
      title: 'a package takes the mock of a project file',
      modules: [file('cjs', ['require by a package', 1]), file('cjs')],
      steps: [mock(1, 'plain'), use(0)],
    },
    {
      title: 'an imported CommonJS barrel has a member that takes the mock',
      modules: [file('mjs', ['import', 1]), barrel('cjs', ['require', 2]), file('cjs')],
      steps: [mock(2, 'plain'), use(0)],
    },
    {
      title: 'an imported CommonJS barrel from before the mock has a member that takes it late',
      modules: [file('mjs', ['import', 1]), barrel('cjs', ['lazy require, kept', 2]), file('cjs')],
      steps: [{ action: 'load', at: 0 }, mock(2, 'plain'), use(0)],
    },
    {
      title: 'modules from before the mock lead to one that takes it late',
      modules: [
        file('cjs', ['require', 1]),
        file('cjs', ['require', 2]),
        file('cjs', ['lazy require, kept', 3]),
        file('cjs'),
      ],
      steps: [{ action: 'load', at: 0 }, mock(3, 'plain'), use(0)],
    },
    {
      title: 'a package from before the mock has loaded a file that takes it late',
      modules: [
        file('cjs', ['require by a package', 1]),
        file('cjs', ['lazy require, kept', 2]),
        file('cjs'),
      ],
      steps: [{ action: 'load', at: 0 }, { action: 'load', at: 1 }, mock(2, 'plain'), use(0)],
    },
    {
      title: 'required CommonJS imports a partial mock',
      modules: [file('cjs', ['import() at the top', 1]), file('mjs')],
      steps: [mock(1, 'partial'), use(0)],
    },
  ]);
