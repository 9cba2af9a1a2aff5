// Node finds the names of an imported CommonJS module by scanning its text on disk, where
// published names are not. Such a module is therefore imported through an ES module that adds them.
import { endsWith, slice } from '../../../../shared/captured';
import { REGISTRY_NAME } from '../../../../protocol';
import { literal } from '../../../../transform/literals';
import { SELF } from '../../channel/protocol';

const BEHIND_FACADE = '#expropriate-commonjs';

/** The facade takes the module's URL, so the module itself goes by this one. */
export const behindFacade = (url: string): string => url + BEHIND_FACADE;

export const urlBehindFacade = (url: string): string | undefined =>
  endsWith(url, BEHIND_FACADE) ? slice(url, 0, -BEHIND_FACADE.length) : undefined;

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
