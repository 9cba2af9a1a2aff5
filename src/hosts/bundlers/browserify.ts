import { PassThrough, Transform } from 'node:stream';
import { runSync } from '../../pipeline/steps';
import { activate } from '../plugin/activate';
import type { PluginOptions } from '../plugin/types';
import { inlineMapComment, mapToSource } from '../../pipeline/source-maps/write';

interface TransformOptions {
  /** browserify keeps `global: true` for itself, so a name is ours and a flag is not. */
  global?: string | boolean;
  _flags?: { basedir?: string; debug?: boolean };
}

/** browserify can load CommonJS alone. */
const RUNTIME = { module: 'browser.cjs' };

const definitions = new Map<string, ReturnType<typeof activate>>();

/** The browserify transform. List it after any compiler. */
function expropriate(
  file: string,
  { global, _flags }: TransformOptions = {},
): NodeJS.ReadWriteStream {
  const options: PluginOptions = { global: typeof global === 'string' ? global : undefined };
  const key = `${_flags?.basedir}\0${options.global}`;
  if (!definitions.has(key)) definitions.set(key, activate(options));
  const definition = definitions.get(key);
  if (!definition) return new PassThrough();

  const chunks: Buffer[] = [];
  return new Transform({
    transform(chunk: Buffer, _, next) {
      chunks.push(chunk);
      next();
    },
    flush(done) {
      const input = Buffer.concat(chunks);
      try {
        const code = input.toString();
        const traits = { root: _flags?.basedir, runtime: RUNTIME };
        // No hook tells of a rebuild, so the options are read for each file.
        definition.reread(traits);
        const { project, transform } = definition(traits);
        const module = { file, code, prefersModule: false, wantsMap: _flags?.debug };
        const { output, inputs } = runSync(transform(module));
        // watchify transforms the module again when one of these changes.
        for (const each of inputs.concat(project.file ?? [])) this.emit('file', each);

        const map = output?.map ? inlineMapComment(mapToSource(file, code, output.map)) : '';
        done(null, output ? output.code + map : input);
      } catch (error) {
        done(error as Error);
      }
    },
  });
}

export = expropriate;
