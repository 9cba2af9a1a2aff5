// Random programs over a handful of names, so that nearly every declaration shadows another.
import fc from 'fast-check';

export const NAMES = ['a', 'b', 'c', 'd'];
const name = fc.constantFrom(...NAMES);
const using = (template, ...parts) => fc.tuple(...parts).map((values) => template(...values));

const { statement } = fc.letrec((tie) => {
  const [expression, body] = [
    tie('expression'),
    fc.array(tie('statement'), { maxLength: 3 }).map((all) => all.join('\n')),
  ];
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      name,
      fc.nat(9).map(String),
      using((n) => `typeof ${n}`, name),
      using((n) => `({ ${n} }).${n}`, name),
      using((n, e) => `(${n} = ${e})`, name, expression),
      using((n) => `${n}++`, name),
      using((n, e) => `([${n}] = [${e}])`, name, expression),
      using((n, e) => `({ ${n} = ${e} } = {})`, name, expression),
      using((n) => `${n}?.()`, name),
      using((n, e, f) => `((${n} = ${e}) => ${f})()`, name, expression, expression),
      using((n, e) => `(function ${n}() { return ${e}; })()`, name, expression),
      using((n, e) => `(class ${n} { static v = ${e}; }).v`, name, expression),
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      using((e) => `try { log(${e}); } catch (error) { log(error.name); }`, expression),
      using(
        (kind, n, v) => `${kind} ${n} = ${v};`,
        fc.constantFrom('var', 'let', 'const'),
        name,
        fc.nat(9),
      ),
      using((n, e) => `function ${n}() { return typeof ${e}; }`, name, name),
      using((n) => `class ${n} {}`, name),
      using((b) => `{ ${b} }`, body),
      using((n, b) => `${n}: { ${b} }`, name, body),
      using((n, b) => `try { throw 1; } catch (${n}) { ${b} }`, name, body),
      using(
        (kind, n, b) => `for (${kind} ${n} of [5]) { ${b} }`,
        fc.constantFrom('var', 'let', 'const'),
        name,
        body,
      ),
      using((b) => `switch (1) { case 1: ${b} }`, body),
      // The inner block keeps clear of acorn, which refuses two functions of one name in a static block.
      using((n, b) => `(class { static { var ${n} = 7; { ${b} } } });`, name, body),
      using((n, b) => `(function (${n}) { ${b} })(6);`, name, body),
    ),
  };
});

/** Programs that may not compile. Each logs what it sees. */
export const programs = (seed, count) =>
  fc
    .sample(fc.array(statement, { minLength: 2, maxLength: 7 }), { seed, numRuns: count })
    .map((all) => all.join('\n'));
