// Finds what the cache has for one module. All of this may run under a test's stubs.
import { BUILD_ID } from '../../shared/build';
import { privately } from '../../isolation';
import { hardened } from '../../runtime/hardened';
import { applyEdits } from '../../transform/emit/edits';
import type { Outline, TransformInput } from '../../transform/types';
import type { FileResult, HostModule } from '../host';
import { sourceOfBuild, sourceOnDisk } from '../original-source';
import type { Project } from '../project';
import { decodeEntry, type Entry } from './entries';
import { openCache, type Cache, type Slot } from './packs';

export type Request = HostModule & Pick<TransformInput, 'starExports'>;

const { stringify } = JSON;
const caches = hardened(new WeakMap<Project, Cache | undefined>());

/** A host that starts before the tests may call this, which spares setting their stubs aside for it. */
export function openCacheOf(project: Project): void {
  caches.set(project, openCache(project, BUILD_ID));
}

/** The place in the cache for this file, as transformed in just this way. */
export function slotFor(project: Project, request: Request): Slot | undefined {
  if (!caches.has(project)) privately(() => openCacheOf(project));
  const cache = caches.get(project);
  if (!cache) return undefined;

  // An entry that has an outline serves a request that wants none, too.
  const shaping = {
    ...request,
    code: undefined,
    looksUnchanged: undefined,
    wantsOutline: undefined,
  };
  return cache(request.file, stringify([shaping, project.rulesFor(request.file)]));
}

/** Where no loader has changed the code, the result also depends on what its map leads to, if anything. */
function isBuiltFromSameSource({ built }: Entry, { file, code }: Request): boolean {
  const source = sourceOfBuild(file, code);
  return built?.file === source?.file && built?.text === source?.text;
}

/** The texts that an entry is made from. `source` is the file on disk, if a loader has changed it. */
export const contentOf = ({ code }: Request, source: TransformInput['source']): string[] =>
  source ? [code, source.text] : [code];

function entryMadeFrom(slot: Slot, content: string[], request: Request): Entry | undefined {
  const stored = slot.read(content);
  if (stored === undefined) return undefined;

  const entry = decodeEntry(stored);
  const lacksOutline = request.wantsOutline && entry.result.skipped === undefined && !entry.outline;
  const isFromLoader = content.length > 1;
  const isFresh = isFromLoader || isBuiltFromSameSource(entry, request);
  return isFresh && !lacksOutline ? entry : undefined;
}

export function findEntry(slot: Slot | undefined, request: Request): Entry | undefined {
  if (!slot || slot.isEmpty) return undefined;
  const { file, code, looksUnchanged } = request;

  // An entry that was made from this code alone shows that no compiler stood in between.
  const ofCodeAlone = looksUnchanged ? entryMadeFrom(slot, [code], request) : undefined;
  if (ofCodeAlone) return ofCodeAlone;

  const source = sourceOnDisk(file, code);
  const isKnownMiss = looksUnchanged && !source;
  return isKnownMiss ? undefined : entryMadeFrom(slot, contentOf(request, source), request);
}

/** An entry holds only edits, which this makes. */
export function resultOf({ result, outline }: Entry, code: string): FileResult {
  if (result.skipped !== undefined) return { ...result, code };
  return { ...result, code: applyEdits(code, result.edits), outline: outline as () => Outline };
}
