const TAX = 0.2;

// @expropriate
function roundCents(amount) {
  return Math.round(amount * 100) / 100;
}

export const gross = (net) => roundCents(net * (1 + TAX));
