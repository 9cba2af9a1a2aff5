export const format = () => 'real';
