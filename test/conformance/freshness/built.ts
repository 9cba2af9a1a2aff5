// @expropriate
const RATE: number = 2;
export const scale = (n: number) => n * RATE;
