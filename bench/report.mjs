// Words and draws the results. `rows` are the same for each Node, in the same order.

const rounded = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 5 });
const ratioText = (ratio) =>
  ratio < 0.5 && ratio > 0 ? `${rounded(1 / ratio)}× faster` : `${ratio.toFixed(2)}×`;

const UNITS = { ms: 'ms', kb: 'KB', instructions: 'million' };

function cell({ ours, theirs, ratio, unit, must }, withBounds) {
  const missed = withBounds && must !== undefined && ratio > must ? ' **missed**' : '';
  const text = unit === 'ms' ? ratioText(ratio) : `${ratio.toFixed(2)}×`;
  return `${text} (${rounded(ours)} / ${rounded(theirs)} ${UNITS[unit]})${missed}`;
}

export function table(results, { withBounds = false } = {}) {
  const line = (work, against, bound, cells) =>
    `| ${[work, against, ...(withBounds ? [bound] : []), ...cells].join(' | ')} |`;
  return [
    line(
      'Work',
      'Against',
      'Bound',
      results.map(({ version }) => `Node ${version}`),
    ),
    line(
      '---',
      '---',
      '---',
      results.map(() => '---'),
    ),
    ...results[0].rows.map(({ title, against, must }, index) =>
      line(
        title,
        against,
        must === undefined ? '' : ratioText(must),
        results.map(({ rows }) => cell(rows[index], withBounds)),
      ),
    ),
  ].join('\n');
}

/** Bars on a logarithmic axis that start at 1×, for the rows that compare times with another's. */
export function chart(results) {
  const shown = results[0].rows.flatMap(({ unit, less }, index) =>
    unit === 'ms' && !less ? [index] : [],
  );
  const [COLOURS, TOP, ROW, ORIGIN, DECADE] = [['#0072b2', '#e69f00'], 64, 30, 800, 100];
  const x = (ratio) => ORIGIN + Math.log10(ratio) * DECADE;
  const bottom = TOP + shown.length * ROW;
  const text = (left, top, words, anchor = 'start') =>
    `<text x="${left.toFixed(1)}" y="${top}" text-anchor="${anchor}">${words}</text>`;
  const axis = [0.001, 0.01, 0.1, 1, 10].map(
    (ratio) =>
      `<path d="M${x(ratio)} ${TOP - 6}V${bottom}" stroke="${ratio === 1 ? '#333' : '#ddd'}"/>${text(x(ratio), TOP - 12, `${ratio}×`, 'middle')}`,
  );
  const legend = results.map(
    ({ version }, n) =>
      `<rect x="${700 + n * 120}" y="12" width="12" height="12" fill="${COLOURS[n]}"/>${text(718 + n * 120, 22, `Node ${version}`)}`,
  );
  const bars = shown.flatMap((index, row) => {
    const top = TOP + row * ROW;
    const { title, against } = results[0].rows[index];
    return [
      text(12, top + 16, `${title}, against ${against}`),
      ...results.map(({ rows }, n) => {
        const end = x(rows[index].ratio);
        return `<rect x="${Math.min(end, ORIGIN).toFixed(1)}" y="${top + n * 12}" width="${Math.max(1, Math.abs(end - ORIGIN)).toFixed(1)}" height="11" fill="${COLOURS[n]}"/>`;
      }),
    ];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 950 ${bottom + 12}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="#fff"/>
${[text(12, 22, "expropriate's time as a multiple of the other's. Further left is faster."), ...legend, ...axis, ...bars].join('\n')}
</svg>
`;
}
