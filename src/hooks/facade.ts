// Node finds the names of an imported CommonJS module by scanning its text on disk, where
// published names are not. Such a module is therefore imported through an ES module that adds them.
import { REGISTRY_NAME } from '../protocol';
import { literal } from '../transform/text';
import { SELF } from './esm-protocol';

const BEHIND_FACADE = '#expropriate-commonjs';

export const behindFacade = (url: string): string => url + BEHIND_FACADE;

export const urlBehindFacade = (url: string): string | undefined =>
  url.endsWith(BEHIND_FACADE) ? url.slice(0, -BEHIND_FACADE.length) : undefined;

export function facadeFor(url: string, file: string, published: string[]): string {
  const real = literal(behindFacade(url));
  const names = published.map(
    (name, index) => `const v${index}=read(${literal(name)});export{v${index} as ${name}};`,
  );
  return `import real from${real};export*from${real};export default real;import*as self from${literal(SELF)};
const record=${REGISTRY_NAME}.byId.get(${literal(file)});
if(record)${REGISTRY_NAME}.byExports.set(self,[record]);
const read=(name)=>Object.hasOwn(real??0,name)?real[name]:[...record?.cells?.values()??[]].find((cell)=>cell.facts.publishAs===name)?.read();
${names.join('')}
//# sourceURL=expropriate:facade`;
}
