const DEVELOPMENT_RATE = 2;

export const rate = (): number => DEVELOPMENT_RATE;
