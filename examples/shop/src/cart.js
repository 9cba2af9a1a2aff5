import { gross } from './price.js';
import stock from './stock.cjs';

const MAX_ITEMS = 50;

function lineTotal({ price, quantity }) {
  return price * quantity;
}

export function checkout(items) {
  if (items.length > MAX_ITEMS) throw new RangeError('too many items');
  for (const { sku, quantity } of items) stock.reserve(sku, quantity);
  return gross(items.reduce((sum, item) => sum + lineTotal(item), 0));
}
