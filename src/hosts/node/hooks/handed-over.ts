// One CommonJS file can pass both the ESM hooks and the CommonJS hook. It must be transformed once.
import { hardened } from '../../../runtime/hardened';

const texts = hardened(new Map<string, string>());

export function noteHandedOver(file: string, text: string): void {
  texts.set(file, text);
}

/** Whether this is the text that the ESM hooks last gave Node for that file. */
export const wasHandedOver = (file: string, text: string): boolean => texts.get(file) === text;
