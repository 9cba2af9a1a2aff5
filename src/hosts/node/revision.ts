// Counts the times that something which was learnt of a module has had to be dropped.
import { chainGeneration } from './thread/esm-hooks';

let drops = 0;

export function noteKnowledgeDropped(): void {
  drops++;
}

/** Both counts only go up, so their sum changes with either. */
export const revision = (): number => chainGeneration() + drops;
