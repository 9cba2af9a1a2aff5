// Vue and Svelte files, compiled by their own plugins for Vite.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readLcov } from '../support/coverage';
import { CLI, createProject, installed, OFF, TOOL_NODE } from '../support/project';
import { assertPassed, vitestProject } from '../support/runners';

const FRAMEWORKS = ['vue', 'svelte', '@vitejs/plugin-vue', '@sveltejs/vite-plugin-svelte'];

/** Its preprocessor takes styles that are no CSS, as those for SCSS do. */
const CONFIG = `import vue from '@vitejs/plugin-vue'; import { svelte } from '@sveltejs/vite-plugin-svelte'; import expropriate from 'expropriate/vite';
  const preprocess = { style: () => ({ code: '' }) };
  export default { plugins: [vue(), svelte({ preprocess }), expropriate()], test: { globals: true } };`;

const withFrameworks = (files) =>
  vitestProject({ 'vitest.config.js': CONFIG, ...files }, { packages: FRAMEWORKS });

test('Vue and Svelte components, and runes', () => {
  const project = vitestProject(
    {
      'dep.js': `export const query = () => 'real';`,
      'A.vue': `<script lang="ts">\nimport { query } from './dep.js';\n// @expropriate\nconst double = (n: number) => n * 2;\nexport const ask = () => query();\n</script>
<script setup lang="ts">\n// @expropriate\nconst perInstance = 1;\n</script>\n<template><p>{{ double(perInstance) }}</p></template>`,
      'B.svelte': `<script module>\nimport { query } from './dep.js';\n// @expropriate\nconst double = (n) => n * 2;\nexport const ask = () => query();\n</script>\n<p>{double(1)}</p>`,
      's.svelte.js': `let count = $state(0);\nconst twice = $derived(count * 2);\nexport const add = () => ++count;\nexport const read = () => twice;`,
      'vitest.config.js': `import vue from '@vitejs/plugin-vue'; import { svelte } from '@sveltejs/vite-plugin-svelte'; import expropriate from 'expropriate/vite';
      export default { plugins: [vue(), svelte(), expropriate()], resolve: { conditions: ['browser'] }, test: { globals: true, environment: 'jsdom' } };`,
      'a.test.js': `import { expropriate, replaceImports } from 'expropriate'; import * as a from './A.vue'; import * as b from './B.svelte'; import * as s from './s.svelte.js';
      test.each([[a], [b]])('a component', (m) => {
        expect([m.double(2), expropriate(m).double(3)]).toEqual([4, 6]);
        replaceImports(m, { './dep.js': { query: () => 'fake' } }); expect(m.ask()).toBe('fake');
      });
      test('a rune', () => { expropriate(s).count = 4; expect([s.add(), expropriate(s).count, s.read(), expropriate(s).twice]).toEqual([5, 5, 10, 10]); });`,
    },
    { packages: [...FRAMEWORKS, 'jsdom'] },
  );
  const result = project.vitest();
  assertPassed(result, 3);
  assert.doesNotMatch(result.output, /warning EXPROPRIATE/);
  assert.match(project.run([CLI, 'list', 'A.vue']).stdout, /9 +const +perInstance/);
  assert.match(project.run([CLI, 'list', 'B.svelte']).stdout, /4 +const +double +published/);
});

const CODE = `\n// @expropriate\nconst LIMIT = 5;\nexport const get = () => LIMIT;\n`;
const VUE = `<script>${CODE}export default {};</script>`;
const SVELTE = `<script module>${CODE}</script>`;
const AMONG_MARKUP = {
  'Opened.vue': `<template><input title="a <script> tag"></template>\n${VUE}`,
  'Closed.vue': `<template><input title="<script src='a.js'></script>"></template>\n${VUE}`,
  'Comment.vue': `<!--\n<script>const LIMIT = 0;</script>\n-->\n${VUE}`,
  'Generic.vue': `<script setup lang="ts" generic="T extends Array<string>">defineProps<{ of: T }>();</script>\n${VUE.replace('>', ' lang="ts">')}`,
  'Html.svelte': `{@html '<script module>const LIMIT = 0;</script>'}\n${SVELTE}`,
  'Head.svelte': `<svelte:head>\n<script type="application/ld+json">{"a": 1}</script>\n</svelte:head>\n${SVELTE}`,
  'Snippet.svelte': `<script module>${CODE}export { row };</script>\n{#snippet row(a)}<b>{a}</b>{/snippet}`,
  'Styled.svelte': `${SVELTE}\n<style lang="scss">$gap: 1px; // A comment.\nb { &-x { margin: $gap } }</style>`,
};

test('the script is the one that the framework takes, whatever the markup holds', () => {
  const names = Object.keys(AMONG_MARKUP);
  const project = withFrameworks({
    ...AMONG_MARKUP,
    'a.test.js': `import { expropriate } from 'expropriate';
      test.each(${JSON.stringify(names)})('%s', async (name) => {
        const m = await import(/* @vite-ignore */ './' + name);
        expect(m.LIMIT).toBe(5);
        expropriate(m).LIMIT = 6;
        expect(m.get()).toBe(6);
      });`,
  });
  assertPassed(project.vitest(), names.length);

  const { stdout, stderr } = project.pass([CLI, 'list', ...names], OFF, { node: TOOL_NODE });
  assert.equal(stdout.match(/const +LIMIT +published/g).length, names.length);
  assert.equal(stderr, '');
});

test('without the framework, the command says that it went by looks', () => {
  const project = createProject({ 'A.vue': VUE });
  const { stdout, stderr } = project.pass([CLI, 'list', 'A.vue'], OFF);
  assert.match(stdout, /const +LIMIT +published/);
  assert.match(stderr, /A\.vue: its framework is not installed/);
});

/** Each shows the constant `N`. */
const MARKUP = [
  '<b>{N}</b>',
  '<b title={N}></b>',
  '<b title="a {N}"></b>',
  '<b>{N + 1} {n}</b>',
  '<b>{`${N}`}</b>',
  '<b>{String(N)}</b>',
  '<b>{[N]}</b>',
  '<b>{Math.max(N, 0)}</b>',
  '<b>{own}</b>',
  '<b>{twice}</b>',
  '<b style:order={N}></b>',
  '{#each { length: N } as _}<b></b>{/each}',
  '{#if n}{@const inner = N}<b>{inner}</b>{/if}',
];

test('on the server, a write to a constant shows in the markup, or Svelte is blamed', () => {
  const inSvelte = (markup) => `<script module>const N = 1;</script>
    <script>let { n } = $props(); ${markup.includes('own') ? 'const own = N;' : ''} ${markup.includes('twice') ? 'const twice = $derived(N * 2);' : ''}</script>${markup}`;
  const inVue = (more) =>
    `<script>const N = 1; export default { setup: () => ({ N }) };</script>${more}<template><b>{{ N }}</b></template>`;
  const files = {
    ...Object.fromEntries(MARKUP.map((markup, index) => [`C${index}.svelte`, inSvelte(markup)])),
    'Options.vue': inVue(''),
    'Setup.vue': inVue('<script setup>defineProps(["n"]);</script>'),
  };
  const project = withFrameworks({
    ...files,
    'a.test.js': `import { expropriate } from 'expropriate';
      import { render } from 'svelte/server'; import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer';
      test.each(${JSON.stringify(Object.keys(files))})('%s', async (name) => {
        const m = await import(/* @vite-ignore */ './' + name);
        const shown = () => name.endsWith('.vue') ? renderToString(createSSRApp(m.default)) : render(m.default, { props: { n: 1 } }).body;
        const before = await shown();
        try {
          expropriate(m).N = 2;
        } catch (error) {
          return expect(error.message).toMatch(/Svelte has inlined its value/);
        }
        expect(await shown()).not.toBe(before);
      });`,
  });
  for (const NODE_ENV of ['test', 'production']) {
    assertPassed(project.vitest([], { NODE_ENV }), Object.keys(files).length);
  }
});

/** Each calls `hook` once its script has run, and before its markup does. */
const WITH_INSTANCE_TAG = {
  ...Object.fromEntries(
    MARKUP.filter((markup) => !markup.includes('own')).map((markup, index) => [
      `C${index}.svelte`,
      `<script>let { n, hook } = $props();\n// @expropriate\nconst N = 1;\n${markup.includes('twice') ? 'const twice = $derived(N * 2);' : ''} hook();</script>${markup}`,
    ]),
  ),
  ...Object.fromEntries(
    ['const N = 1', 'let N = 1', 'const N = Math.abs(1)'].map((declaration, index) => [
      `C${index}.vue`,
      `<script setup>\nconst props = defineProps(['n', 'hook']);\n// @expropriate\n${declaration};\nonServerPrefetch(props.hook);\nimport { onServerPrefetch } from 'vue';</script><template><b>{{ N }}</b></template>`,
    ]),
  ),
};

test('on the server, a write to a tag of an instance shows in the markup, or Svelte is blamed', () => {
  const names = Object.keys(WITH_INSTANCE_TAG);
  const project = withFrameworks({
    ...WITH_INSTANCE_TAG,
    'a.test.js': `import { expropriate } from 'expropriate';
      import { render } from 'svelte/server'; import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer';
      test.each(${JSON.stringify(names)})('%s', async (name) => {
        const m = await import(/* @vite-ignore */ './' + name);
        const shown = (hook) => name.endsWith('.vue') ? renderToString(createSSRApp(m.default, { hook })) : render(m.default, { props: { n: 1, hook } }).body;
        const before = await shown(() => {});
        let refusal;
        const after = await shown(() => { try { expropriate(m).N = 2; } catch (error) { refusal = error.message; } });
        if (refusal) expect(refusal).toMatch(/Svelte has inlined its value/);
        else expect(after).not.toBe(before);
      });`,
  });
  for (const NODE_ENV of ['test', 'production']) {
    assertPassed(project.vitest([], { NODE_ENV }), names.length);
  }
});

test('a tag in an instance script leaves the coverage figures as they are', () => {
  const script = `// @expropriate\nconst word = (isLong) => {\n  if (isLong) return 'greetings';\n  return 'hi';\n};\n// @expropriate\nfunction unused() {\n  return 0;\n}\n`;
  const project = withFrameworks({
    'm.vue': `<script setup>\n${script}</script>\n<template><b>{{ word() }}</b></template>`,
    'm.svelte': `<script>\n${script}</script>\n<b>{word()}</b>`,
    'a.test.js': `import { render } from 'svelte/server'; import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer';
      import Vue from './m.vue'; import Svelte from './m.svelte';
      test('a', async () => expect(render(Svelte).body + await renderToString(createSSRApp(Vue))).toMatch(/hi.*hi/));`,
  });
  for (const provider of ['v8', 'istanbul']) {
    project.link(
      `node_modules/@vitest/coverage-${provider}`,
      installed(`@vitest/coverage-${provider}`),
    );
    const [off, on] = [OFF, {}].map((env) => {
      assertPassed(
        project.vitest(
          ['--coverage', `--coverage.provider=${provider}`, '--coverage.reporter=lcovonly'],
          env,
        ),
        1,
      );
      return readLcov(project.read('coverage/lcov.info'));
    });
    assert.equal(off.length, 2);
    assert.ok(off.every(({ uncovered }) => uncovered.length > 0));
    assert.deepEqual(on, off, provider);
  }
});

test("a script is read in its language where Svelte's tree has no attributes, as in Svelte 4", () => {
  const project = createProject({
    // Without the option `modern`, Svelte 5 gives the tree of Svelte 4.
    'node_modules/svelte/compiler.js': `const { parse } = require(${JSON.stringify(`${installed('svelte')}/compiler`)});
      exports.parse = (text) => parse(text);`,
    'Fee.svelte': `<script context="module" lang="ts">\n// @expropriate\nconst fee = (): number => <number>2;\n</script>`,
  });
  assert.match(project.pass([CLI, 'list', 'Fee.svelte'], OFF).stdout, /3 +const +fee +published/);
});

test("a tag in a script setup holds above Stryker's helpers", () => {
  const helpers = 'function stryNS_9fa48() {}\nstryNS_9fa48();';
  const text = `<script setup>\n// @expropriate\n${helpers}\nlet count = 1;\n</script>`;
  const { stdout } = createProject({ 'A.vue': text }, ['vue']).pass([CLI, 'list'], OFF);
  assert.match(stdout, /5 +let +count +open/);
});
