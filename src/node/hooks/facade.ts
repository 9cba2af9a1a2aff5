// Node finds the names of an imported CommonJS module by scanning its text on disk, where
// published names are not. Such a module is therefore imported through an ES module that adds them.
import { REGISTRY_NAME } from '../../protocol';
import { literal } from '../../transform/text';
import { SELF } from '../channel/protocol';
import { withBuiltins } from '../../pipeline/isolation';
import { hasOwn, isObject } from '../../runtime/intrinsics';
import { getRegistry } from '../../runtime/registry';

const BEHIND_FACADE = '#expropriate-commonjs';

export const behindFacade = (url: string): string => url + BEHIND_FACADE;

export const urlBehindFacade = (url: string): string | undefined =>
  url.endsWith(BEHIND_FACADE) ? url.slice(0, -BEHIND_FACADE.length) : undefined;

export function facadeFor(url: string, file: string, published: string[]): string {
  const real = literal(behindFacade(url));
  const exports = published.map(
    (name, index) => `
      const value${index} = read(${literal(name)});
      export { value${index} as ${name} };`,
  );
  return `
    import real from ${real};
    import * as self from ${literal(SELF)};
    export * from ${real};
    export default real;

    const read = ${REGISTRY_NAME}.hooks.joinFacade(${literal(file)}, self, real);
    ${exports.join('')}
    //# sourceURL=expropriate:facade`;
}

/** Lets the handle take a facade for its module, and gives the reader of the published names. */
export function joinFacade(
  file: string,
  facade: object,
  exports: unknown,
): (name: string) => unknown {
  const registry = getRegistry();
  const record = registry.byId.get(file);
  if (record) registry.noteExports(facade, record);
  // A name that could not be put on the exports is read from its binding.
  const fromBinding = (name: string): unknown =>
    [...(record?.cells?.values() ?? [])].find(({ facts }) => facts.publishAs === name)?.read();
  return (name) =>
    isObject(exports) && hasOwn(exports, name)
      ? exports[name]
      : withBuiltins(() => fromBinding(name));
}
