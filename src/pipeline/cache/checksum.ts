/**
 * A 64-bit checksum of some texts, against accidents and not against attackers. Loading node:crypto
 * would cost each test process more time than all its cache look-ups.
 */
export function checksum(...texts: string[]): string {
  let high = 0x6a09e667;
  let low = 0x3c6ef372;
  for (const text of texts) {
    for (let index = 0, last = text.length - 1; index <= last; index += 2) {
      const word = text.charCodeAt(index) | (index < last ? text.charCodeAt(index + 1) << 16 : 0);
      high = Math.imul(high ^ word, 0x9e3779b1);
      high ^= high >>> 15;
      low = Math.imul(low + word, 0x85ebca77);
      low = (((low << 13) | (low >>> 19)) + high) | 0;
    }
    high = Math.imul(high ^ text.length, 0x9e3779b1);
  }
  return (high >>> 0).toString(16).padStart(8, '0') + (low >>> 0).toString(16).padStart(8, '0');
}
