import { act } from "../js/api.js";
import { chooseEntry } from "../js/entry-search.js";

/**
 * Ask which entry an article belongs to, and give it there. Resolves with the action, or with undefined.
 * @param {number} article
 * @param {string} headword
 * @param {number | null} [except] The entry that has it now.
 */
export async function placeArticle(article, headword, except = null) {
  const title = "Which entry does the article describe?";
  const entry = await chooseEntry({ title, query: headword, except, createLabel: "None: make an entry of the article" });
  return entry && act({ kind: "place_article", article, entry: entry.id ?? null });
}
