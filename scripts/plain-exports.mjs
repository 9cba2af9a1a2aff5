// Rolldown gives each export of a shared chunk a getter, in case it is assigned later. Ours never
// are, and the getters cost a call at every use.
import { parse } from 'acorn';
import MagicString from 'magic-string';

/** The name and the variable in `Object.defineProperty(exports, 'name', { get() { return variable } })`. */
function exportOf({ expression }) {
  if (expression?.callee?.property?.name !== 'defineProperty') return undefined;
  const [target, name, descriptor] = expression.arguments;
  const getter = descriptor.properties?.find(({ key }) => key.name === 'get');
  const returned = getter?.value.body.body[0].argument;
  if (target.name !== 'exports' || returned?.type !== 'Identifier') return undefined;
  return { name: name.value, variable: returned.name };
}

export const plainExports = {
  name: 'plain-exports',
  renderChunk(code, { isEntry }) {
    if (isEntry) return null;
    const editor = new MagicString(code);
    for (const statement of parse(code, { ecmaVersion: 'latest' }).body) {
      const { name, variable } = exportOf(statement) ?? {};
      if (name) editor.update(statement.start, statement.end, `exports.${name} = ${variable};`);
    }
    return editor.toString();
  },
};
