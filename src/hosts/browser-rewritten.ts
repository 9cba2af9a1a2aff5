// What an ES module in a bundle imports beside the runtime, if the intrusive transform rewrote it.
import { REWRITTEN_CELLS } from '../runtime/cells/rewritten';
import { setRewrittenCells } from '../runtime/registry/extensions';
import { openRegistry } from '../runtime/registry/open';

openRegistry();
setRewrittenCells(REWRITTEN_CELLS);
