// What this page's project records, and its tagset, as `{% grammar_data project %}` gave them.

import { Tagset } from "./tagset.js";

const data = JSON.parse(document.getElementById("grammar-data")?.textContent ?? "{}");

/** @type {{ grammar?: boolean, senses?: boolean, parts?: boolean, keeps_to_tagset?: boolean }} */
export const records = data.records ?? {};
export const tagset = new Tagset(data.tagset ?? { parts_of_speech: [], features: [], separator: "|" });

/**
 * "nom. sg. fem."
 * @param {import("./tagset.js").Analysis} analysis
 */
export const grammarLabel = (analysis) => tagset.label(analysis);
