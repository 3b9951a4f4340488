// Reading text as words, so that it does not matter how a term is spelled.

const FILLERS = new Set("a an and are do does for how i in is it of on or the to vs what why with".split(" "));

// Drops case, accents, apostrophes and the "'s" of "Owen's", and spells "-ise" as "-ize".
function plain(text) {
  const letters = text.replace(/['’ʼ´`](s\b)?/gi, "").normalize("NFKD").replace(/\p{M}/gu, "");
  return letters.toLowerCase().replace(/(?<=\p{L}{3})is(?=e|ing|at)/gu, "iz");
}

// What "scramble", "scrambles", "scrambled" and "scrambling" have in common.
function stemOf(word) {
  const singular = word.replace(/(?<=..)ies$/, "y").replace(/(?<=..[^s])s$/, "");
  return singular.replace(/(?<=...)(ing|ed|e)$/, "");
}

// Returns the words of a text, each with its stem. Fillers are left out, unless there is nothing else.
export function wordsOf(text) {
  const all = plain(text).match(/[\p{L}\p{N}]+/gu) ?? [];
  const telling = all.filter((word) => !FILLERS.has(word));
  const kept = telling.length ? telling : all;
  return kept.map((word, k) => ({word, stem: stemOf(word), isLast: k == kept.length - 1}));
}

// Closes up hyphens and dashes, so that "Q-Q" is also "QQ", and "pre-integration" is "preintegration".
export function closedUp(text) {
  return text.replace(/[\p{Pd}−]/gu, "");
}

// Whether two words differ by just one letter that is wrong, missing or added, or by two that are swapped.
function isOneSlipApart(a, b) {
  let k = 0;
  while (k < a.length && a[k] == b[k]) k++;
  const isSwapped = a[k] == b[k + 1] && a[k + 1] == b[k];
  const skips = [[1, 1], [1, 0], [0, 1], ...(isSwapped ? [[2, 2]] : [])];
  return skips.some(([inA, inB]) => a.slice(k + inA) == b.slice(k + inB));
}

// How well a typed word matches a known one, from 0 to 1. A number matches only itself, and so does
// a lone letter such as the "t" of "t-value", unless it is the last and may be the start of a word.
export function likeness(typed, known, forgivesSlips) {
  if (typed.stem == known.stem) return 1;
  const mayGoOn = !/^\d+$/.test(typed.word) && (typed.isLast || typed.word.length > 1);
  if (mayGoOn && known.word.startsWith(typed.word)) return 0.7;
  return forgivesSlips && typed.word.length > 4 && isOneSlipApart(typed.word, known.word) ? 0.7 : 0;
}
