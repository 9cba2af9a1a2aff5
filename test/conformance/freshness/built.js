const RATE = 2;
export const scale = (n) => n * RATE;
//# sourceMappingURL=built.js.map
