import { notCurrent } from '../../errors';
import type { Found, Host } from '../host';
import { moduleById } from '../registry/modules';
import type { ModuleRecord } from '../registry/records';
import { runnerLookup } from '../registry/runner';

/** The instance that an import of this id would give now, if that has run. */
export function currentInstance(id: string, host: Host): ModuleRecord | undefined {
  const ofHost = host.currentInstance ? host.currentInstance(id) : moduleById(id);
  const runner = runnerLookup();
  return ofHost && runner ? runner.currentInstance(ofHost) : ofHost;
}

export function findBySpecifier(specifier: string, host: Host): Found {
  const ids = runnerLookup()?.resolve(specifier, host.callerFile?.()) ?? host.resolve(specifier);
  for (const id of ids) {
    const record = currentInstance(id, host);
    if (record) return { id, record };
    if (moduleById(id)) throw notCurrent(id);
  }
  return { id: ids[0] };
}
