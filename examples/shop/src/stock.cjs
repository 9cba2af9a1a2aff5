const levels = new Map([['tea', 10]]);

exports.reserve = (sku, quantity) => {
  const left = (levels.get(sku) ?? 0) - quantity;
  if (left < 0) throw new RangeError(`out of ${sku}`);
  levels.set(sku, left);
};
