// Each word is set in a box of its own, which the browser's bidi algorithm cannot see across. So runs are found here.

const LETTER = /\p{L}/u;
/** The blocks that Unicode keeps for scripts that run from right to left. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** By its first letter; "" if it has none. */
function directionOf(form) {
  const [letter] = form.match(LETTER) ?? [];
  return letter ? (RIGHT_TO_LEFT.test(letter) ? "rtl" : "ltr") : "";
}

/**
 * A sentence's tokens in runs of one direction. Numbers and marks go against the text only between two words that do.
 * @template {{ form: string }} Token
 * @param {Token[]} tokens
 * @param {string} direction that of the text
 * @returns {{ direction: string, tokens: Token[] }[]}
 */
export function runsOf(tokens, direction) {
  const own = tokens.map(({ form }) => directionOf(form));
  const runs = [];
  let before = direction;
  tokens.forEach((token, at) => {
    const resolved = own[at] || (before !== direction && own.slice(at).find(Boolean) === before ? before : direction);
    before = own[at] || before;
    if (runs.at(-1)?.direction === resolved) runs.at(-1).tokens.push(token);
    else runs.push({ direction: resolved, tokens: [token] });
  });
  return runs;
}
