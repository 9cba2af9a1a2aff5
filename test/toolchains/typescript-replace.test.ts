import { scenario } from '../support/scenario';
import { TOOLCHAINS } from '../support/typescript';

const SOURCE = `const connect = (): never => { throw new Error('connected'); };
export const client: { url: string } = connect();
const { host, port }: { host: string; port: number } = { host: 'real', port: 1 };
abstract class Base { static pool = connect(); abstract run(): void; }
export function main(): void;
export function main(): void { throw new Error('usage'); }
main();
export const seen = [client.url, host, port, Base];
export const where = (): string => new Error().stack!.split('\\n')[1];`;

for (const { name, flags, type, packages, files, skip } of TOOLCHAINS.filter(
  ({ name }) => !/command|before us/.test(name),
)) {
  scenario(
    `${name}: replace, default and a barrel`,
    {
      ...files,
      'package.json': { type },
      'm.ts': SOURCE,
      'origin.ts': `export const f = (): string => 'real'; export const use = () => f(); export default f;`,
      'index.ts': `export * from './origin.ts';`,
    },
    `const main = () => {}, copy = await load('./m.ts', { replace: { client: { url: 'fake' }, host: 'fake', Base: 0, main } });
    deepEqual(copy.seen, ['fake', 'fake', 1, 0]); deepEqual([copy.client.url, copy.main, main.name], ['fake', main, 'main']);
    match(copy.where(), /m\\.ts:9:/); equal(expropriate(copy).host, 'fake');
    const get = (file) => ${type === 'module' ? 'import' : 'require'}(file), [index, origin] = [await get('./index.ts'), await get('./origin.ts')];
    replace(index, { f: () => 'fake' }); replace(origin, { default: 1 }); deepEqual([index.use(), origin.default], ['fake', 1]);`,
    { flags: ['--enable-source-maps', ...flags], packages, skip, format: type },
  );
}
