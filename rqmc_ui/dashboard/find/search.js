// Ranking the entries of `index.py` against what the user has typed.
import {closedUp, likeness, wordsOf} from "./words.js";

const CONTEXT_WEIGHT = 0.3; // Against 1 for the title.
const KEYWORD_DECAY = 0.99; // Each keyword counts this much of the one before it.

// A phrase is a title, a keyword, or all the other text of an entry.
function phrase(text, weight) {
  const words = wordsOf(text);
  return {text, weight, length: words.length, words: [...words, ...wordsOf(closedUp(text))]};
}

function prepared([id, title, page, about, keywords, context]) {
  const kind = id.split("/")[0];
  const names = [title, ...keywords].map((text, k) => phrase(text, KEYWORD_DECAY ** k));
  return {id, kind, title, page, about, names, rest: phrase(`${kind} ${page} ${about} ${context}`, CONTEXT_WEIGHT)};
}

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

// An entry scores for each typed word that it has. It scores again for the one name, its title or a
// keyword, that comes nearest to being just those words, so "t-value" beats a stray "t" and "value".
function scored(entry, typed, forgivesSlips) {
  const matches = ({words, weight}) =>
    typed.map((one) => weight * Math.max(0, ...words.map((known) => likeness(one, known, forgivesSlips))));
  const inNames = entry.names.map(matches), everywhere = [...inNames, matches(entry.rest)];
  const best = typed.map((_, k) => Math.max(...everywhere.map((row) => row[k])));
  const fits = inNames.map((row, k) => sum(row) / Math.max(typed.length, entry.names[k].length));
  const fit = Math.max(...fits), nearest = fits.indexOf(fit);
  const keyword = nearest > 0 ? entry.names[nearest].text : "";
  return {entry, keyword, score: sum(best) / typed.length + fit, hasAll: best.every(Boolean)};
}

// Returns a function from typed text to {hits, isExact}, with the best hit first. If no entry has
// all the words, the hits are those that have some of them or nearly so, and `isExact` is false.
export function searcher(index) {
  const entries = index.map(prepared);
  function ranked(text, forgivesSlips) {
    const typed = wordsOf(text);
    const all = typed.length ? entries.map((entry) => scored(entry, typed, forgivesSlips)) : [];
    return all.filter(({score}) => score > 0).sort((a, b) => b.score - a.score);
  }
  const withAll = (hits) => hits.filter(({hasAll}) => hasAll);
  return (text) => {
    for (const spelling of new Set([text, closedUp(text)])) {
      const hits = withAll(ranked(spelling, false));
      if (hits.length) return {hits, isExact: true};
    }
    const near = ranked(text, true);
    return {hits: withAll(near).length ? withAll(near) : near, isExact: false};
  };
}
