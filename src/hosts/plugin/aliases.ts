/** Whether a text in a test could be a specifier that only the host can resolve, such as `@/cart`. */
export const looksLikeAlias = (text: string): boolean =>
  /^[^\s.]\S*$/.test(text) && /[/@~#$]/.test(text);
